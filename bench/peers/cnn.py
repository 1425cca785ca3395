"""A small convolutional network in PyTorch, set for the least time to a high accuracy on a CPU."""

import os
import time

import torch
from data import images
from torch import nn

BATCH, PEAK_RATE, WEIGHT_DECAY, SMOOTHING, SHIFT = 128, 0.01, 0.05, 0.1, 1


def _block(inputs, outputs, side, pool):
    """Pooling comes before the normalisation, which then has a quarter of the work."""
    convolution = nn.Conv2d(inputs, outputs, side, padding=side // 2, bias=False)
    return [convolution, *([nn.MaxPool2d(2)] if pool else []), nn.BatchNorm2d(outputs), nn.ReLU()]


def _network():
    layers = [*_block(1, 16, 5, True), *_block(16, 32, 3, True), *_block(32, 64, 3, True)]
    head = [nn.Linear(64 * 9, 128, bias=False), nn.BatchNorm1d(128), nn.ReLU(), nn.Linear(128, 10)]
    return nn.Sequential(*layers, nn.Flatten(), *head).to(memory_format=torch.channels_last)


def _tensors(part):
    X, y = images(part)
    return torch.tensor(X).view(-1, 1, 28, 28), torch.tensor(y).long()


def _floats(X):
    return (X.float() / 255).contiguous(memory_format=torch.channels_last)


def _train(X, y, epochs):
    """One cycle of AdamW. Each batch is shifted by up to a pixel."""
    network = _network()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=WEIGHT_DECAY, fused=True)
    steps = epochs * (len(X) // BATCH)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, PEAK_RATE, steps, pct_start=0.2)
    padded = nn.functional.pad(X, [SHIFT] * 4)
    for _ in range(epochs):
        for rows in torch.randperm(len(X))[: len(X) // BATCH * BATCH].view(-1, BATCH):
            top, left = torch.randint(2 * SHIFT + 1, (2,)).tolist()
            scores = network(_floats(padded[rows, :, top : top + 28, left : left + 28]))
            optimiser.zero_grad()
            nn.functional.cross_entropy(scores, y[rows], label_smoothing=SMOOTHING).backward()
            optimiser.step()
            schedule.step()
    return network.eval()


def fit_mnist(epochs, seed):
    torch.set_num_threads(int(os.environ["ULMUS_THREADS"]))
    X, y = _tensors("train")
    # The first steps load libraries and choose kernels, and are not timed.
    _train(X[: 8 * BATCH], y, 1)
    torch.manual_seed(seed)
    start = time.perf_counter()
    network = _train(X, y, epochs)
    seconds = time.perf_counter() - start
    X, y = _tensors("t10k")
    with torch.no_grad():
        labels = torch.cat([network(_floats(part)).argmax(1) for part in X.split(500)])
    return {"seconds": seconds, "accuracy": 100 * (labels == y).double().mean().item()}
