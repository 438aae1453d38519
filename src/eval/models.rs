//! The built-in queueing models as functions of the language.

use super::builtin::{Builtin, table};
use crate::base::fault::Outcome;
use crate::number::Value;
use crate::queues::overflow::Overflow;
use crate::queues::symmetric::{erlang::Queue, two_types};
use crate::queues::{Tools, classic, gated, overtakes, unordered};

fn overflow<'a>(tools: Tools<'a>, parameters: &'a [Value]) -> Outcome<Overflow<'a>> {
    Overflow::new(tools, std::array::from_fn(|place| &parameters[place]))
}

fn stages<'a>(tools: Tools<'a>, arguments: &'a [Value]) -> Outcome<Queue<'a>> {
    Queue::new(tools, [&arguments[2], &arguments[3], &arguments[4]])
}

pub(super) static MODELS: [Builtin; 24] = table! {
    "overtakes.psi"("m, l, rho"), "M/M/2: P(l departures during a service that starts with m others present)",
        "m, l >= 0; 0 < rho < 1", |t, a| overtakes::psi(t, &a[0], &a[1], &a[2]);
    "overtakes.pmf"("l, rho, c?"), "M/M/c: P(a customer is overtaken l times); c is 2 if left out",
        "l >= 0; 0 < rho < 1; c >= 1", |t, a| overtakes::pmf(t, &a[0], &a[1], a.get(2));
    "overtakes.pgf"("z, rho"), "M/M/2: the generating function of the overtakes",
        "|z| < 2; 0 < rho < 1", |t, a| overtakes::pgf(t.context, &a[0], &a[1]);
    "overtakes.moment"("r, rho"), "M/M/2: the raw moment of order r of the overtakes",
        "r >= 0; 0 < rho < 1", |t, a| overtakes::moment(t.context, &a[0], &a[1]);
    "overtakes.variance"("rho"), "M/M/2: the variance of the overtakes",
        "0 < rho < 1", |t, a| overtakes::variance(t.context, &a[0]);
    "overflow.moment"("l, k, lambda, mu1, mu2, mu3, pi1"), "the factorial moment of order l of the overflow from M/M/2/k",
        "l >= 0; k >= 2; rates > 0; 0 <= pi1 <= 1", |t, a| overflow(t, &a[1..])?.moment(&a[0]);
    "overflow.partial"("l, n, k, lambda, mu1, mu2, mu3, pi1"), "its part with n customers in the primary queue",
        "n >= 0, and as overflow.moment", |t, a| overflow(t, &a[2..])?.partial(&a[0], &a[1]);
    "overflow.single"("l, server, k, lambda, mu1, mu2, mu3, pi1"), "its part with one customer in the primary queue, at that server",
        "server is 1 or 2, and as overflow.moment", |t, a| overflow(t, &a[2..])?.single(&a[0], &a[1]);
    "symmetric.P"("k, n, N, lambda, mu, d?"), "Erlang service: P(Y_n in U_k); given d, by listing states under shares 1 : d : d^2 ...",
        "k, n, N >= 1; rates > 0; d >= 0", |t, a| stages(t, a)?.level(&a[0], &a[1], a.get(5));
    "symmetric.state"("x, n, N, lambda, mu, d"), "Erlang service: P(Y_n = x), where the digits of x are the stages",
        "as symmetric.P", |t, a| stages(t, a)?.state(&a[0], &a[1], &a[5]);
    "symmetric.length"("i, n, N, lambda, mu, d"), "Erlang service: P(Y_n has i customers)",
        "i >= 0, and as symmetric.P", |t, a| stages(t, a)?.length(&a[0], &a[1], &a[5], true);
    "symmetric.queue"("i, n, N, lambda, mu, d"), "Erlang service: P(i customers after n ticks of rate lambda + mu), from empty",
        "i, n >= 0, and as symmetric.P", |t, a| stages(t, a)?.length(&a[0], &a[1], &a[5], false);
    "symmetric.kappa"("alpha, lambda, mu1, mu2"), "two types of service: the inverse of the Laplace exponent at alpha",
        "all > 0", |t, a| two_types::kappa(t.context, &a[0], &a[1], [&a[2], &a[3]]);
    "symmetric.pbar"("q, alpha, lambda, mu1, mu2"), "two types of service: P(Q >= 2) at an Exp(alpha) time, from the chain",
        "0 <= q <= 1; others > 0", |t, a| two_types::pbar(t.context, &a[0], &a[1], &a[2], [&a[3], &a[4]]);
    "gated.pi"("k, n, rho"), "gated M/M/1: P(k at the gate and n in the service queue)",
        "k, n >= 0; 0 < rho < 1", |t, a| gated::pi(t.context, &a[0], &a[1], &a[2]);
    "gated.split"("k, N, rho"), "gated M/M/1: P(k at the gate, given N in all)",
        "k >= 0; N >= 1; 0 < rho < 1", |t, a| gated::split(t.context, &a[0], &a[1], &a[2]);
    "gated.lst"("u, v, rho, mu"), "gated M/M/1: E exp(-u S1 - v S2) for the two sojourn times",
        "u, v > -mu (1 - rho)/2; 0 < rho < 1; mu > 0", |t, a| gated::lst(t.context, &a[0], &a[1], &a[2], &a[3]);
    "unordered.p"("i, j, t, lambda, mu"), "M/M/1: P(j customers at time t), from i",
        "i, j, t >= 0; rates > 0", |t, a| unordered::p(t, &a[0], &a[1], &a[2], &a[3], &a[4]);
    "unordered.mean"("i, t, lambda, mu"), "M/M/1: the mean number of customers at time t, from i",
        "i, t >= 0; rates > 0", |t, a| unordered::mean(t, &a[0], &a[1], &a[2], &a[3]);
    "unordered.ett"("a, b, lambda, mu"), "the mean time through two M/M/1 queues of lengths a and b, a first",
        "a, b >= 0; rates > 0", |t, a| unordered::ett(t.context, &a[0], &a[1], &a[2], &a[3]);
    "erlang.b"("c, load"), "M/M/c/c: the probability of blocking",
        "real c >= 0; load >= 0", |t, a| classic::erlang_b(t, &a[0], &a[1]);
    "erlang.c"("c, load"), "M/M/c: the probability of waiting",
        "real c > 0; 0 <= load < c", |t, a| classic::erlang_c(t, &a[0], &a[1]);
    "erlang.a"("c, load, impatience"), "M/M/c+M: the probability of waiting; impatience is theta/mu",
        "real c > 0; load, impatience >= 0", |t, a| classic::erlang_a(t, &a[0], &a[1], &a[2]);
    "mmck.p"("n, c, K, lambda, mu"), "M/M/c/K: the stationary probability of n customers",
        "n >= 0; 1 <= c <= K; lambda >= 0; mu > 0", |t, a| classic::mmck(t, &a[0], &a[1], &a[2], &a[3], &a[4]);
};
