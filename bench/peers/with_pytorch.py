"""The paper's step in PyTorch, with forward jets: as it stands, and under torch.compile."""

import torch

from harness import LEARNING_RATE, Form, Job, report

job = Job()
torch.set_num_threads(job.threads)
torch.set_flush_denormal(True)
spots_today, basket, loadings, drift, times = map(
    torch.from_numpy, (job.spots, job.weights, job.loadings, job.drift, job.times)
)


def activate(value, diffusion, generator):
    slope = torch.sigmoid(value)
    bend = slope * (1 - slope) / 2 * (diffusion * diffusion).sum(0)
    return torch.nn.functional.softplus(value), slope * diffusion, slope * generator + bend


def mean_loss(layers, normals, activation):
    moves = drift * job.dt + job.dt**0.5 * normals @ loadings.T
    paths = spots_today * torch.nn.functional.pad(moves.cumsum(1), (0, 0, 1, 0)).exp()
    spots = paths.flatten(0, 1).T
    # Jets are [unit, point], which beat [point, unit]. Diffusion ones are [factor, unit, point].
    value = torch.vstack([times.repeat(len(normals)), spots])
    diffusion = torch.nn.functional.pad(spots * loadings.T[:, :, None], (0, 0, 1, 0))
    generator = torch.nn.functional.pad(job.rate * spots, (0, 0, 1, 0), value=1)
    for index, (weights, biases) in enumerate(layers):
        if index > 0:
            value, diffusion, generator = activation(value, diffusion, generator)
        value = torch.addmm(biases[:, None], weights, value)
        diffusion = torch.bmm(weights.expand(job.assets, -1, -1), diffusion)
        generator = weights @ generator

    shape = (len(normals), job.steps + 1)
    noise = (diffusion.view(-1, *shape)[..., :-1] * normals.permute(2, 0, 1)).sum(0)
    payoff = (paths[:, -1] @ basket - job.strike).relu()
    return job.loss(torch.sum, value.view(shape), noise, generator.view(shape), payoff) / shape[0]


def form(name, activation):
    layers = [[torch.tensor(array, requires_grad=True) for array in pair] for pair in job.layers]
    optimizer = torch.optim.Adam(sum(layers, []), LEARNING_RATE, eps=1e-7, fused=True)

    def check():
        loss = mean_loss(layers, torch.from_numpy(job.normals), activation)
        loss.backward()
        return loss.item(), [[each.grad.numpy().copy() for each in pair] for pair in layers]

    def step(batch):
        optimizer.zero_grad()
        mean_loss(layers, torch.randn(batch, job.steps, job.assets), activation).backward()
        optimizer.step()

    return Form(name, [8, 16, 32, 64, 128, 256], check, lambda batch: lambda: step(batch))


report(job, form("jets", activate))
# The products are library calls either way, so the activation is what compiling can fuse.
report(job, form("jets, compiled", torch.compile(activate, dynamic=True)))
