"""Seeded records of an RC with a known τ, with the faults of real ones. Values come from the closed form."""
import math
import random


def response(times, edges, tau, start, high):
    """The capacitor's voltage and the pin's at each time, for a pin of 0 and 5 V that flips at the edges."""
    volts, now, edges, out, pin = start, 0.0, list(edges), [], []
    for time in times:
        while edges and edges[0] <= time:
            volts = 5 * high + (volts - 5 * high) * math.exp((now - edges[0]) / tau)
            now, high = edges.pop(0), not high
        out.append(5 * high + (volts - 5 * high) * math.exp((now - time) / tau))
        pin.append(5 * high)
    return out, pin


def record(seed, noise_kind, uneven, with_input, count=None):
    """Returns τ and a CSV of 10 s: one decay, one step, or a few periods of a square wave."""
    chance = random.Random(seed)
    count = count or chance.choice([30, 60, 150, 400, 1500])
    gaps = [chance.choice([0.3, 1, 1, 2]) * chance.uniform(0.7, 1.3) if uneven else 1 for _ in range(count - 1)]
    total, times = sum(gaps), [0.0]
    for gap in gaps:
        times.append(times[-1] + 10 * gap / total)
    times = [round(time, 5) for time in times]

    shape = chance.choice(["step", "square"] + ["decay"] * (not with_input))
    tau, edges = chance.uniform(1.2, 3), []
    if shape == "step":
        edges = [chance.uniform(0.8, 2.5)]
    if shape == "square":
        period = chance.uniform(5, 7) if count < 60 else chance.uniform(2.5, 5)
        first, duty = chance.uniform(0.1, 0.4) * period, chance.uniform(0.35, 0.65)
        edges = [first + period * (k + part) for k in range(5) for part in (0, duty)]
        tau = period * chance.uniform(0.12, 0.3)
    high = chance.random() < 0.5
    out, pin = response(times, edges, tau, 5 * (high != (shape == "decay")), high)

    size, memory = chance.uniform(0.005, 0.03), chance.uniform(0.5, 0.9) * (noise_kind == "correlated")
    state = chance.gauss(0, 1)
    for i in range(count):
        state = memory * state + math.sqrt(1 - memory**2) * chance.gauss(0, 1)
        if noise_kind == "quantised":
            out[i] = round(out[i] / (2 * size) + 0.2 * state) * 2 * size
        elif noise_kind != "none":
            out[i] += size * state
    rows = (f"{time},{f'{level},' * with_input}{volts:.6f}" for time, level, volts in zip(times, pin, out))
    return tau, f"t (s),{'in (V),' * with_input}out (V)\n" + "\n".join(rows) + "\n"
