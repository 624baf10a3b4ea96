"""Made-up scope captures of PWM through an RC, from the closed form. Run alone, it prints the bundled one."""
import math
import random


def steady_fin(time, period, duty, tau):
    """As a share of the swing."""
    t1, phase = duty * period, time % period
    peak = math.expm1(-t1 / tau) / math.expm1(-period / tau)
    trough = peak * math.exp((t1 - period) / tau)
    return 1 + (trough - 1) * math.exp(-phase / tau) if phase < t1 else peak * math.exp((t1 - phase) / tau)


def digitise(values, noise, screen=None):
    """An 8-bit converter whose range the signal fills by two thirds, with noise of 0.7 steps."""
    low, high = screen or (min(values), max(values))
    step = (high - low) / (255 if screen else 170)
    codes = (round(value / step + noise.gauss(0, 0.7)) * step for value in values)
    return [min(max(code, low), high) for code in codes] if screen else list(codes)


def as_csv(times, **channels):
    rows = (f"{time:.9g}," + ",".join(f"{value:.7g}" for value in values) for time, *values in zip(times, *channels.values()))
    return "Time (s)," + ",".join(f"{name} (V)" for name in channels) + "\n" + "\n".join(rows) + "\n"


def pwm_capture(tau, period=640e-6, duty=0.15625, volts=5, gain=1, periods=3.3, count=1200, seed=1,
                with_input=False, ac=False, screen=None):
    noise = random.Random(seed)
    phase = noise.uniform(0, period)
    times = [i * periods * period / count for i in range(count)]
    out = [gain * volts * (steady_fin(time + phase, period, duty, tau) - ac * duty) for time in times]
    pin = [volts * ((time + phase) % period < duty * period) for time in times]
    inputs = {"CH1": digitise(pin, noise)} if with_input else {}
    return as_csv(times, **inputs, CH2=digitise(out, noise, screen))


if __name__ == "__main__":
    print("# A synthetic capture of the shark fin, for sharkfin compare\n"
          "# No instrument recorded this: tests/synthetic.py computed it, and added noise and 8-bit steps.\n"
          "# The true values are 4.9 V, a period of 649 us, a duty of 15.9 % and a time constant of 1.06 ms.")
    print(pwm_capture(1.06e-3, 649e-6, 0.159, 4.9, periods=2e-6 * 1000 / 649e-6, count=1000, seed=2, with_input=True), end="")
