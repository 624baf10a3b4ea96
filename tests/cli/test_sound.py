"""Spectra, notes, the op-amp and WAV files."""
import array
import cmath
import math
import wave

from support import FIN, ProgramTest

BARE = {"r": 1, "c": "1n"}  # leaves the pulses as they are


def tune(notes, carrier="31.25k", **more):
    return {"source": {"frequency": carrier, "script": [{"notes": notes, **more}]}, "filter": BARE}


def amplitude(samples, hertz):
    """Under a Hann window squared."""
    weights = [math.sin(math.pi * i / len(samples)) ** 4 for i in range(len(samples))]
    return 2 * abs(sum(w * s * cmath.exp(-2j * math.pi * hertz * i / 48000) for i, (w, s) in enumerate(zip(weights, samples)))) / sum(weights)


def pitch(samples):
    rises = [i + a / (a - b) for i, (a, b) in enumerate(zip(samples, samples[1:])) if a < 0 <= b]
    return 48000 * (len(rises) - 1) / (rises[-1] - rises[0])


class Spectra(ProgramTest):
    def test_fixed_pwm_is_its_fourier_series_exactly_and_from_samples(self):
        for options, exact, tolerance in (([], True, 1e-13), (["--from", "10ms", "--to", "110ms"], False, 1e-4)):
            spectrum = self.report("spectrum", "shark-fin", "--harmonics", 40, *options)
            self.assertEqual((spectrum["exact"], len(spectrum["harmonics"])), (exact, 40))
            for k, line in enumerate(spectrum["harmonics"], 1):
                pin, response = abs(10 / (math.pi * k) * math.sin(math.pi * k * 5 / 32)), 1 / math.hypot(1, 2 * math.pi * k / 0.64)
                self.near(line["pin"], pin, tolerance)
                self.near(line["output"], pin * response, tolerance)
                self.near(line["response"], response, 1e-14)

    def test_a_square_waves_thd(self):
        thd = self.report("spectrum", "half-duty", "--harmonics", 1000)["pin"]["thd"]
        self.near(thd, math.sqrt(sum(1 / k ** 2 for k in range(3, 1000, 2))), 1e-12)

    def test_a_ladders_response(self):
        s = 2j * math.pi * 1562.5
        self.near(self.report("spectrum", "two-stages")["harmonics"][0]["response"], 1 / abs(1 + 2.1e-3 * s + 1e-6 * s * s), 1e-15)

    def test_the_strongest_lines_are_found_between_the_harmonics(self):
        """One period in 256 is a 256th longer: a narrow pulse, on top of fixed PWM."""
        steps = [{"levels": [0.5]}, {"repeat": 255, "steps": [{"levels": [127 / 256]}]}]
        self.write("a.json", {"source": {"frequency": 31250, "loop": True, "script": steps}, "filter": {"r": "10k", "c": "1u"}})
        spectrum = self.report("spectrum", "a.json")
        self.assertEqual([line["frequency"] for line in spectrum["strongest"][:2]], [31250, 93750])
        slow = next(line for line in spectrum["strongest"] if line["frequency"] < 200)
        self.near(slow["frequency"], 31250 / 256, 1e-9)
        self.near(slow["output"], 10 / 256 ** 2 / math.hypot(1, 2 * math.pi * 31250 / 256 * 0.01), 1e-12)
        two_stages = 'filter=[{"r": "1k", "c": "1u"}, {"r": "10k", "c": "100n"}]'
        for options in ([], ["--from", "0.1", "--to", "0.4"]):
            lines = self.report("spectrum", "a.json", "--set", two_stages, *options)["strongest"]
            self.assertEqual([round(line["frequency"]) for line in lines[:2]], [122, 31250])

    def test_a_sawtooths_lines(self):
        for n, line in enumerate(self.report("spectrum", "sawtooth", "--c", "10u")["strongest"], 1):
            self.near(line["frequency"], n / 2, 1e-12)
            self.near(line["pin"], 5 / (math.pi * n), 2e-3)  # the ramp is a staircase of 1000 steps

    def test_a_notes_harmonics_are_bessel_functions(self):
        """Of PWM whose trailing edge is set as each period begins."""
        bessel = lambda n, x: sum((-1) ** m * (x / 2) ** (2 * m + n) / math.factorial(m) / math.factorial(m + n) for m in range(9))
        described = {"source": {"frequency": "31.25k", "script": [{"sine": 440, "for": 1}], "loop": True}, "filter": BARE}
        for options, tolerance in (([], 1e-10), (["--from", "0.1", "--to", "0.4"], 1e-5)):
            for n, line in enumerate(self.report("spectrum", self.write("a.json", described), *options)["harmonics"][:3], 1):
                x = n * math.pi * 440 / 31250
                self.near(line["pin"], 5 * bessel(n, x) / x, tolerance)

    def test_the_fundamental_is_found_in_a_song_and_a_trace(self):
        self.near(self.report("spectrum", "song", "--from", "1.6", "--to", "1.9")["fundamental"], 523.251, 0.01)
        self.sharkfin("run", "shark-fin", "--duration", "64ms", "-o", "a.vcd")
        for options, exact in (([], False), (["--set", "source.loop=true"], True)):
            spectrum = self.report("spectrum", "a.vcd", *options)
            self.assertEqual(spectrum["exact"], exact)
            self.near(spectrum["fundamental"], 1562.5, 0.01)
        self.refused("spectrum", "shark-fin", "--to", "2ms", saying="too few cycles")


class Amplifier(ProgramTest):
    def test_gain_and_offset(self):
        described = {**FIN, "amplifier": {"gain": -2, "offset": "0.5V"}}
        amplified = self.report("run", self.write("a.json", described), "-o", "a.csv")["amplifier"]
        for key, want in (("mean", -0.5625), ("max", -2 * 0.086576471), ("min", -2 * 0.506569249), ("clipped", 0)):
            self.near(amplified[key], want, 1e-8)
        heading, first = self.read("a.csv").splitlines()[:2]
        self.assertEqual(heading, "time,pwm,out,amplified (V)")
        self.near(float(first.split(",")[3]), -2 * 0.086576471, 1e-8)

    def test_clipping(self):
        """A charge to 5 V, held at 3 V from τ ln 2.5 on."""
        described = {**FIN, "source": {"period": "1ms", "duty": 1}, "start": "rest", "amplifier": {"rails": [-1, 3]}}
        amplified, reached = self.report("run", self.write("a.json", described), "--from", 0, "--to", 1)["amplifier"], 1e-3 * math.log(2.5)
        self.near(amplified["clipped"], 1 - reached, 1e-12)
        self.near(amplified["mean"], 5 * reached - 3e-3 + 3 * (1 - reached), 1e-12)

    def test_a_sine_clipped_hard_is_a_square(self):
        spectrum = self.report("spectrum", "note", "--set", "amplifier.gain=100")
        self.near(spectrum["harmonics"][0]["output"], 20 / math.pi, 0.01)
        self.near(spectrum["harmonics"][2]["output"], 20 / math.pi / 3, 0.01)

    def test_mistakes(self):
        for name, setting, saying in (
            ("note", "amplifier.gain=0", "no gain"), ("note", "amplifier.rails=[5, -5]", "lower rail first"),
            ("led", "filter.r=1k", "device.t_r"), ("led", "device.forward=6V", "not switched"), ("led", "device.type=lde", '"led"'),
            ("fan", "device.stall=100%", "never turn"), ("fan", "device.forward=1", "unknown key"),
            *(("song", f"source.script.0.notes={notes}", "F#5:2") for notes in ("H4", "A", "A4:0", "A4:", "A4:1/0", "|")),
        ):
            with self.subTest(setting):
                self.refused("run", name, "--set", setting, saying=saying)


class Sound(ProgramTest):
    def listen(self, described, *options):
        self.sharkfin("run", self.write("a.json", described) if isinstance(described, dict) else described, *options, "-o", "a.wav")
        with wave.open(str(self.folder / "a.wav")) as sound:
            self.assertEqual((sound.getframerate(), sound.getnchannels(), sound.getsampwidth()), (48000, 1, 2))
            return [sample / 32768 for sample in array.array("h", sound.readframes(sound.getnframes()))]

    def test_notes_are_in_tune_within_a_cent(self):
        samples = self.listen(tune(["A4 F#5", "bb3 | C4"]))
        self.assertEqual(len(samples), 96000)
        for index, hertz in enumerate((440, 739.989, 233.082, 261.626)):
            self.near(1200 * math.log2(pitch(samples[24000 * index + 4000:24000 * index + 23000]) / hertz), 0, 0.1)

    def test_the_carrier_does_not_fold_into_what_is_heard(self):
        samples = self.listen(tune("A4:1/2"))[2000:]
        self.near(amplitude(samples, 440), 0.5, 0.001)
        for folded in (48000 - 31250, 48000 - 31250 - 440, 62500 - 48000, 96000 - 93750, 768000 - 750000, 781250 - 768000):
            self.assertLess(amplitude(samples, folded), 0.5e-3)
        self.assertLess(amplitude(samples, 48000 - 31250), 0.5e-4)

    def test_near_768_khz_it_folds_back_no_more_than_is_stated(self):
        for carrier, folded in ((778e3, 10e3), (1531e3, 5e3)):
            described = {"source": {"frequency": carrier, "duty": 0.5, "resistance": 0}, "filter": BARE, "duration": "0.1"}
            stated = 2 / math.pi * folded / carrier
            self.near(amplitude(self.listen(described)[500:], folded), stated, 0.05 * stated)
            self.assertIn("768 kHz", self.report("run", "a.json", "-o", "a.wav")["warnings"][0])
            self.assertEqual(self.report("run", "a.json", "--r", "1k", "--c", "10n", "-o", "a.wav")["warnings"], [])

    def test_there_is_no_click_between_notes_or_at_a_rest(self):
        samples = self.listen(tune("A4:0.313 C5:0.277 C5:1/3 rest:1/4 G4:0.41", "500k", tempo=60))
        self.assertEqual(len(samples), round(48000 * (1 + 1 / 3 + 1 / 4)))
        self.assertLess(max(abs(b - a) for a, b in zip(samples[50:], samples[51:])), 1.1 * 0.5 * 2 * math.pi * 523.3 / 48000)
        self.assertLess(max(map(abs, samples[45000:56000])), 0.02)

    def test_the_song(self):
        samples = self.listen("song")
        for start, hertz in ((0.05, 392.0), (0.55, 440.0), (2.1, 493.88), (6.55, 783.99), (11.1, 523.25)):
            self.near(pitch(samples[int(48000 * start):int(48000 * (start + 0.25))]) / hertz, 1, 5e-4)

    def test_any_source_has_a_sound(self):
        self.near(pitch(self.listen("half-duty", "--from", "1s", "--to", "1.4s")[6000:]), 1562.5, 0.1)
        self.refused("run", "half-duty", "--duration", "2h", "-o", "b.wav", saying="an hour")
