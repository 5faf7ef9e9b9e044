"""The paper's step in JAX, with forward jets in place of a Hessian and the whole step under jit.

Of the layouts tried, a separate [unit, point] array for each channel was the fastest: XLA fuses the
activation across them. Stacking the channels, putting points first, and a hand-written reverse rule
for the activation were no faster.
"""

import functools

import jax
import jax.numpy as jnp
from jax.sharding import NamedSharding, PartitionSpec

from harness import LEARNING_RATE, Form, Job, report

job = Job()
jax.config.update("jax_platforms", "cpu")
jax.config.update("jax_num_cpu_devices", job.threads)

# Paths that a core takes at a time in the chunked form, so that its arrays stay in cache.
CHUNK = 8 if job.assets < 5 else 4


@jax.custom_jvp
def softplus_and_slope(z):
    """Both from one exponential, which the derivative rule then reuses."""
    e = jnp.exp(-jnp.abs(z))
    return jnp.maximum(z, 0) + jnp.log(1 + e), jnp.where(z > 0, 1, e) / (1 + e)


@softplus_and_slope.defjvp
def _(primals, tangents):
    f, slope = softplus_and_slope(*primals)
    return (f, slope), (slope * tangents[0], slope * (1 - slope) * tangents[0])


def output_jets(layers, jets):
    for weights, biases in layers[:-1]:
        value, *diffusion, generator = (weights @ channel for channel in jets)
        f, slope = softplus_and_slope(value + biases[:, None])
        bend = slope * (1 - slope) / 2 * sum(d * d for d in diffusion)
        jets = [f, *(slope * d for d in diffusion), slope * generator + bend]
    weights, biases = layers[-1]
    value, *rest = (weights[0] @ channel for channel in jets)
    return [value + biases, *rest]


def summed_loss(layers, normals):
    moves = job.drift * job.dt + job.dt**0.5 * normals @ job.loadings.T
    paths = job.spots * jnp.exp(jnp.pad(jnp.cumsum(moves, axis=1), [(0, 0), (1, 0), (0, 0)]))
    spots = paths.reshape(-1, job.assets).T
    times = jnp.tile(job.times, len(normals))
    inputs = [
        jnp.vstack([times, spots]),
        *(jnp.vstack([jnp.zeros_like(times), spots * b[:, None]]) for b in job.loadings.T),
        jnp.vstack([jnp.ones_like(times), job.rate * spots]),
    ]
    outputs = output_jets(layers, inputs)
    value, *diffusion, generator = (channel.reshape(len(normals), -1) for channel in outputs)
    noise = sum(d[:, :-1] * normals[..., j] for j, d in enumerate(diffusion))
    payoff = jnp.maximum(paths[:, -1] @ job.weights - job.strike, 0)
    return job.loss(jnp.sum, value, noise, generator, payoff)


whole = jax.value_and_grad(summed_loss)
mesh = jax.sharding.Mesh(jax.devices(), ("core",))


@functools.partial(
    jax.shard_map,
    mesh=mesh,
    in_specs=(PartitionSpec(), PartitionSpec("core")),
    out_specs=PartitionSpec(),
    check_vma=False,
)
def chunked(layers, normals):
    """Each core takes its own paths, a chunk at a time, as our kernel does."""

    def add_chunk(sums, chunk):
        return jax.tree.map(jnp.add, sums, whole(layers, chunk)), None

    zeros = jax.tree.map(jnp.zeros_like, (0.0, layers))
    sums, _ = jax.lax.scan(add_chunk, zeros, normals.reshape(-1, CHUNK, job.steps, job.assets))
    return jax.lax.psum(sums, "core")


def form(name, sums_of, batches, placement):
    def mean_of(layers, normals):
        return jax.tree.map(lambda total: total / len(normals), sums_of(layers, normals))

    @functools.partial(jax.jit, static_argnums=1, donate_argnums=0)
    def step(state, batch):
        layers, mean, square, count = state
        key = jax.random.fold_in(jax.random.key(1), count)
        _, gradient = mean_of(layers, jax.random.normal(key, (batch, job.steps, job.assets)))
        mean = jax.tree.map(lambda m, g: 0.9 * m + 0.1 * g, mean, gradient)
        square = jax.tree.map(lambda s, g: 0.999 * s + 0.001 * g * g, square, gradient)
        size = LEARNING_RATE * jnp.sqrt(1 - 0.999**count) / (1 - 0.9**count)
        layers = jax.tree.map(lambda w, m, s: w - size * m / (s**0.5 + 1e-7), layers, mean, square)
        return layers, mean, square, count + 1

    def stepper(batch):
        moments = (jax.tree.map(jnp.zeros_like, job.layers) for _ in range(2))
        state = jax.device_put(jax.tree.map(jnp.array, (job.layers, *moments, 1)), placement)

        def one_step():
            nonlocal state
            state = jax.block_until_ready(step(state, batch))

        return one_step

    return Form(name, batches, lambda: jax.jit(mean_of)(job.layers, job.normals), stepper)


# Few batch sizes, since each is compiled anew. Larger ones leave the cache unless they are chunked.
report(job, form("jets", whole, [CHUNK, 2 * CHUNK, 4 * CHUNK], jax.devices()[0]))
one_each, everywhere = CHUNK * job.threads, NamedSharding(mesh, PartitionSpec())
report(job, form("jets, chunked", chunked, [one_each, 8 * one_each], everywhere))
