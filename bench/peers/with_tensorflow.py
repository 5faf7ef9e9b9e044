"""The paper's step as the paper took it: nested GradientTapes, here inside one tf.function.

All time steps go through the network at once, which is faster than the paper's loop over them.
"""

import tensorflow as tf

from harness import LEARNING_RATE, Form, Job, report

job = Job()
layers = [(tf.Variable(weights), tf.Variable(biases)) for weights, biases in job.layers]
variables = tf.nest.flatten(layers)
optimizer = tf.keras.optimizers.Adam(LEARNING_RATE)
optimizer.build(variables)


@tf.custom_gradient
def softplus(z):
    """TensorFlow's own rule overflows in the third derivative, and gives NaN on raw spots."""
    return tf.nn.softplus(z), lambda upstream: upstream * tf.sigmoid(z)


def network(x):
    for weights, biases in layers[:-1]:
        x = softplus(tf.nn.bias_add(tf.matmul(x, weights, transpose_b=True), biases))
    weights, biases = layers[-1]
    return tf.matmul(x, weights, transpose_b=True) + biases


def mean_loss(normals):
    moves = job.drift * job.dt + job.dt**0.5 * normals @ job.loadings.T
    paths = job.spots * tf.exp(tf.pad(tf.cumsum(moves, axis=1), [[0, 0], [1, 0], [0, 0]]))
    times = tf.zeros_like(paths[..., :1]) + job.times[:, None]
    x = tf.reshape(tf.concat([times, paths], axis=2), [-1, job.assets + 1])
    spots = x[:, 1:]

    with tf.GradientTape(persistent=True, watch_accessed_variables=False) as outer:
        outer.watch(x)
        with tf.GradientTape(watch_accessed_variables=False) as inner:
            inner.watch(x)
            value = network(x)
        slopes = inner.gradient(value, x)
        theta, *deltas = tf.unstack(slopes, axis=1)
    hessian = tf.stack([outer.gradient(delta, x)[:, 1:] for delta in deltas], axis=1)

    exposures = spots * slopes[:, 1:]
    bend = tf.reduce_sum(hessian * job.covariance * spots[:, :, None] * spots[:, None, :], [1, 2])
    generator = theta + job.rate * tf.reduce_sum(exposures, 1) + bend / 2
    diffusion = tf.reshape(exposures @ job.loadings, [-1, job.steps + 1, job.assets])
    noise = tf.reduce_sum(diffusion[:, :-1] * normals, 2)
    payoff = tf.nn.relu(tf.reduce_sum(paths[:, -1] * job.weights, 1) - job.strike)
    value, generator = (tf.reshape(each, [-1, job.steps + 1]) for each in (value, generator))
    count = tf.cast(tf.shape(normals)[0], tf.float32)
    return job.loss(tf.reduce_sum, value, noise, generator, payoff) / count


@tf.function(input_signature=[tf.TensorSpec([None, job.steps, job.assets])])
def loss_and_gradient(normals):
    with tf.GradientTape() as tape:
        loss = mean_loss(normals)
    return loss, tape.gradient(loss, layers)


@tf.function(input_signature=[tf.TensorSpec([], tf.int32)])
def step(batch):
    loss, gradient = loss_and_gradient(tf.random.normal([batch, job.steps, job.assets]))
    optimizer.apply_gradients(zip(tf.nest.flatten(gradient), variables))
    return loss


def stepper(batch):
    count = tf.constant(batch)
    return lambda: step(count).numpy()


batches = [4, 8, 16, 32, 64, 128, 256]
report(job, Form("nested tapes", batches, lambda: loss_and_gradient(job.normals), stepper))
