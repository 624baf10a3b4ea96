"""The engine on a script whose duty changes every period, beside ngspice and a bare loop."""
import json
import re
import subprocess
import tempfile
from pathlib import Path

from common import PERIOD, PROGRAM, TAU, best_time, cost_of, judge

RAMP, LONG = 100, 20_000_000  # periods
BARE = Path(PROGRAM).parent / "tests" / "bare-engine"
SOURCE = {"period": PERIOD, "script": [{"ramp": [0.1, 0.9], "for": RAMP * PERIOD}], "loop": True}
CIRCUITS = {
    "one stage": ["R1 pwm out 1e4", f"C1 out 0 {TAU / 1e4}"],
    "two stages": ["R1 pwm a 1e4", "C1 a 0 1e-7", "R2 a out 1e5", "C2 out 0 1e-8"],
    "Sallen-Key": ["R1 pwm a 1e4", "R2 a b 1e4", "C1 a out 2.2e-7", "C2 b 0 1e-7", "U1 b out out"],
    "LC": ["L1 pwm out 0.1", "C1 out 0 1e-5", "R1 out 0 100"],
}


def output_of(*words: object) -> str:
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=True).stdout


def time_ngspice(folder: Path, parts: list[str], exact: float) -> tuple[float, float]:
    """Seconds a period and the error, at the longest step that ends within 5 µV. The run is short, since
    ngspice searches its list of edges afresh at every step, and its start-up is taken off."""
    netlist = folder / "ramp.cir"
    cards = [part.replace("U1 b out out", "E1 out 0 b 0 1") for part in parts]

    def simulate(periods: int, step: float) -> float:
        points = []
        for k in range(periods + 1):  # one more, so that ngspice takes a step at the very end
            rise, fall = (max(part * PERIOD - 0.5e-9, 0) for part in (k, k + 0.1 + 0.8 * (k % RAMP) / RAMP))
            points.append(f"+ {rise:.12e} 0 {rise + 1e-9:.12e} 5 {fall:.12e} 5 {fall + 1e-9:.12e} 0")
        netlist.write_text("\n".join([
            "ramp", "V1 pwm 0 PWL(", *points, "+ )", *cards, f".tran {step} {periods * PERIOD + step} 0 {step} uic",
            f".meas tran final find v(out) at={periods * PERIOD}", ".end", ""]))
        return float(re.findall(r"^final\s*=\s*(\S+)", output_of("ngspice", "-b", netlist), re.M)[0])

    step, error = next((step, error) for step in (50e-6, 40e-6, 30e-6, 20e-6, 10e-6, 5e-6, 3e-6, 2e-6, 1e-6)
                       if (error := abs(simulate(RAMP, step) - exact)) < 5e-6)
    whole, start_up = (best_time(lambda: simulate(periods, step), 9) for periods in (RAMP, 1))
    return (whole - start_up) / (RAMP - 1), error


loop = (BARE, LONG, PERIOD, TAU, RAMP)
bare = best_time(lambda: output_of(*loop), 5) / LONG
print(f"A period of the bare loop: {bare * 1e9:.1f} ns, ending at {float(output_of(*loop)):.12f} V")
times: list[float] = []
with tempfile.TemporaryDirectory() as scratch:
    path = Path(scratch) / "ramp.json"
    for name, parts in CIRCUITS.items():
        path.write_text(json.dumps({"source": SOURCE, "circuit": parts}))
        long, tenth = (cost_of("run", path, "--duration", periods * PERIOD, "--json") for periods in (LONG, LONG // 10))
        final = json.loads(long.output)["output"]["final"]
        spice, spice_error = time_ngspice(Path(scratch), parts, final)
        times.append(ours := long.seconds / LONG)
        print(f"A period through {name}: {ours * 1e9:.1f} ns, ending at {final:.12f} V; "
              f"ngspice {spice * 1e6:.0f} µs, {spice_error * 1e6:.1f} µV away")
        judge("  Times ngspice's periods a second", spice / ours, ">= 5000", spice / ours >= 5000)
        if len(times) == 1:
            judge("  Times the bare loop's time", ours / bare, "<= 2", ours / bare <= 2)
        else:
            judge("  Times one stage's time", ours / times[0], "<= 3", ours / times[0] <= 3)
        growth, swelling = long.seconds / tenth.seconds, long.peak_bytes / tenth.peak_bytes
        judge("  Time for ten times the duration", growth, "<= 10.5", growth <= 10.5)
        judge("  Memory for ten times the duration", swelling, "<= 1.05", swelling <= 1.05)

answer = 1000 * best_time(lambda: output_of(PROGRAM, "run", "shark-fin"), 20)
judge("Milliseconds for run on a small scenario", answer, "< 20", answer < 20)
