"""The JSON Schema and the reader take the same files."""
import json
import re
import shutil
import subprocess
import sys

from support import FIN, ROOT, ProgramTest, needs

SCHEMA = ROOT / "assets/sharkfin.schema.json"
# Debian's jsonschema belongs to its own Python, which may not be this one.
VALIDATOR = next((python for python in (sys.executable, "/usr/bin/python3") if shutil.which(python) and
                  subprocess.run([python, "-c", "import jsonschema"], capture_output=True).returncode == 0), None)

PWM = {"frequency": "1k", "duty": 0.5}
HOLD = {"hold": 0.5, "for": "1ms"}
TRACE = {"type": "trace", "file": "t.vcd"}


def source(**keys):
    return {**FIN, "source": keys}


def step(keys):
    return source(frequency="1k", script=[keys])


def device(**keys):
    return {"source": PWM, "device": keys}


# How to make a document of a value, the values that are good, and those that are bad.
CASES = [
    (lambda r: {**FIN, "filter": {"r": r, "c": "1u"}},
     [4700, "4700", "4.7k", "4k7", "4,7 k\u03a9", "1meg", "220R", "2R2", " 1e3 ", "1 kilo ohm", "100T", ".5M", "1K"],
     [0, -1, "0", "-1k", "", "k", "10uF", "1,000", "1kk", "ten", "5f", True, None, [1], 1e15]),
    (lambda c: {**FIN, "filter": {"r": "1k", "c": c}},
     ["100nF", "0,1 \u00b5F", "4n7", "4n7F", "1fF", "200f", "10 microfarads", 1e-15, "0,100u"], ["1MF", "1kHz", "1 n F F", 0, "0n"]),
    (lambda time: {**FIN, "duration": time},
     [1, "20us", "2 min", "1 hour", "1d", "5 secs", "1ms5", "3m"], ["5MS", "1V", 0, "-1s", "1 fortnight", {}]),
    (lambda hertz: source(frequency=hertz, duty=0.5), [490, "31.25kHz", "16MHz", "1 hertz", "2mHz"], ["16mhz", "1s", 0, None]),
    (lambda volts: source(**PWM, high=volts), [3.3, "3V3", "3300 mV", "+5", None], ["5A", "1MV", "high", 1e7, False]),
    (lambda level: source(frequency=490, duty=level),
     [0, 1, "0.25", "0,25", "1.0", "25%", "12,5 %", "100%", "5/32", "5 / 32", "3.27V", "3V3", "500mV", "1e-3"],
     [25, -0.1, "25", "1.5", "101%", "-5%", "half", "5/0", "1/", "25%%", "250m", "1s", True, None, [0.5]]),
    (lambda bins: source(**PWM, bins=bins), [32, 32.0, "256", "1k", "1e3"], [0, 2.5, "2.5", "many", -4]),
    (lambda band: {**FIN, "band": band}, ["1%", "10mV", None], [0.01, "0.01", "0%", "100%", "1s"]),
    (lambda start: {**FIN, "start": start}, ["rest", "steady", "cycle", 2, "-1V", None], ["Steady", "settled", "1s", True]),
    (lambda version: {**FIN, "version": version}, [1, "1", None], [0, 2, 1.5, "one"]),
    (lambda title: {**FIN, "title": title}, ["", 7, None], [["a"], True]),
    (lambda keys: source(**keys),
     [{"t1": 0, "t2": "1ms"}, {"period": 1, "script": [HOLD], "loop": True}, {**PWM, "period": None}, {**PWM, "resistance": 0}, TRACE,
      {**TRACE, "signal": 1, "loop": True}],
     [{}, {"t1": "1ms"}, {"t1": 1, "t2": 1, "duty": 0.5}, {"t1": 1, "t2": 1, "frequency": 1}, {**PWM, "period": 1}, {"duty": 0.5},
      {"frequency": 1}, {**PWM, "script": [HOLD]}, {"period": 1, "script": []}, {**PWM, "file": "t.vcd"}, {**PWM, "pin": 9},
      {**PWM, "loop": "yes"}, {**PWM, "type": "PWM"}, {"type": "trace"}, {**TRACE, "duty": 0.5}, {**TRACE, "decimal": "colon"},
      {"type": "firmware"}, {"type": "firmware", "file": "fade", "pin": 20}, {"type": "firmware", "file": "fade", "loop": True},
      {"type": "firmware", "file": "fade", "analog": {"A6": 1}}, {"type": "firmware", "file": "fade", "intended": {"t1": 1}}]),
    (lambda loop: {**source(period=1, script=[HOLD], loop=loop), "start": "cycle"}, [True], [False, None]),
    (step,
     [{"ramp": [0, "5V"], "for": 1}, {"sine": 50, "for": 1, "amplitude": "10%"}, {"levels": [0, "1/2"]}, {"repeat": "3", "steps": [HOLD]},
      {"notes": ["A4 | f#5:1/2", "rest:2 Bb3"], "tempo": 600, "gap": 0}],
     [{}, {"hold": 1}, {**HOLD, "mean": 0.5}, {**HOLD, "sine": 1}, {"ramp": [0], "for": 1}, {"ramp": [0, None], "for": 1}, {"levels": []},
      {"levels": [0], "for": 1}, {"repeat": 0, "steps": [HOLD]}, {"repeat": 1.5, "steps": [HOLD]}, {"repeat": 2}, {"notes": "H4"},
      {"notes": "A4:0"}, {"notes": "|"}, {"notes": []}, {"notes": "A4", "tempo": 0}]),
    (lambda keys: device(**keys),
     [{"type": "led", "forward": "2V"}, {"type": "fan", "speed": "3k", "stall": "10%"}, {"type": "relaxation", "t_r": 1, "low": -5}],
     [{}, {"type": "lamp"}, {"type": "led", "speed": 1}, {"type": "fan", "forward": 1}, {"type": "relaxation"}, {"type": "fan", "speed": 0}]),
    (lambda keys: {**device(type="led"), **keys}, [{"filter": {}}, {"load": None}], [{"filter": FIN["filter"]}, {"load": 1}, {"amplifier": {"gain": 2}}]),
    (lambda stages: {**FIN, "filter": stages}, [[FIN["filter"]] * 8], [[], {}, None, [FIN["filter"]] * 9, {"r": 1}, [{}], "1k"]),
    (lambda stage: {**FIN, "filter": stage},
     [{"type": "lc", "l": "22uH", "c": 1}, {"type": "lc", "l": "1 millihenry", "c": 1, "r": 0}, {"type": "cr", "c": 1, "r": 1, "buffer": True},
      {"type": "sallen-key", "r1": 1, "r2": 1, "c1": 1, "c2": 1}],
     [{"type": "lc", "c": 1}, {"type": "lc", "l": "1uF", "c": 1}, {"type": "rl"}, {"r": 1, "c": 1, "l": 1}, {"type": "sallen-key", "r": 1, "c": 1}]),
    (lambda keys: {"circuit": ["R1 pwm out 1k", "C1 out 0 1u"], **keys},
     [{"source": PWM, "probe": "pwm"}, {"sources": {"pwm": PWM}}],
     [{}, {"sources": {}}, {"source": PWM, "sources": {"pwm": PWM}}, {**FIN}, {"source": PWM, "load": 1}, {"source": PWM, "circuit": ["D1 pwm out"]}]),
    (lambda keys: source(**PWM, **keys),
     [{"resistance": {"high": "open", "low": 25}}, {"align": "center", "invert": True}, {"bins": 4, "dither": True}],
     [{"resistance": {"up": 1}}, {"resistance": "open"}, {"align": "left"}, {"invert": 1}]),
    (lambda keys: {**FIN, "amplifier": keys}, [{}, None, {"gain": "-2", "rails": [0, "5V"]}], [{"gain": 0}, {"gain": "2V"}, {"rails": [1]}, 2]),
    (lambda keys: {**FIN, "view": keys}, [{"timebase": "1ms", "panel": False}], [{"mode": "all"}, {"ripple": 1}, {"volts": 0}, {"speed": "fast"}]),
    (lambda deck: deck,
     [["led"], {"slides": [FIN, {"scenario": "led", "set": {"source.duty": 0.1}}]}], [[], {"slides": []}, [{"title": "x"}], [7], "led", {}]),
]


class Schema(ProgramTest):
    def verdicts(self, documents):
        script = ("import json, sys, jsonschema; schema = json.load(open(sys.argv[1], encoding='utf-8'));"
                  "jsonschema.Draft7Validator.check_schema(schema); check = jsonschema.Draft7Validator(schema).is_valid;"
                  "print(json.dumps([check(document) for document in json.load(sys.stdin)]))")
        return json.loads(subprocess.run([VALIDATOR, "-c", script, SCHEMA], input=json.dumps(documents), text=True,
                                         capture_output=True, check=True).stdout)

    @needs(VALIDATOR, "jsonschema")
    def test_it_takes_what_is_shipped_and_refuses_mistakes(self):
        good = [json.loads(path.read_text(encoding="utf-8")) for path in (ROOT / "configs").glob("*.json")]
        good += [json.loads(text) for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
                 for text in re.findall(r"```json\n(.*?)```", page.read_text(encoding="utf-8"), re.S)]
        bad = [{**FIN, "filtre": 1}, {"source": FIN["source"]}, {**FIN, "source": {"period": 1, "duty": 25}}, [],
               {**FIN, "source": {"period": 1, "script": [{"hold": 1}]}}, [{"title": "x"}], {**FIN, "version": 2}]
        self.assertEqual(self.verdicts(good + bad), [True] * len(good) + [False] * len(bad))

    @needs(VALIDATOR, "jsonschema")
    def test_it_and_the_reader_agree(self):
        self.write("t.vcd", "$timescale 1ms $end $var wire 1 ! a $end $enddefinitions $end #0 1! #1 0! #2")
        documents = [(make(value), values is good) for make, good, bad in CASES for values in (good, bad) for value in values]
        for (document, is_good), is_valid in zip(documents, self.verdicts([document for document, _ in documents])):
            with self.subTest(document):
                self.assertEqual(is_valid, is_good)
                self.sharkfin("run", self.write("s.json", json.dumps(document)), status=0 if is_good else 2)

    def test_a_scenario_may_name_it(self):
        self.sharkfin("run", self.write("s.json", {"$schema": str(SCHEMA), **FIN}))

    def test_its_keys_are_the_programs(self):
        definitions = json.loads(SCHEMA.read_text(encoding="utf-8"))["definitions"]
        odd, pwm = {"qqqqqqqqqq": 1}, FIN["source"]
        for name, documents in {
            "scenario": [{**FIN, **odd}],
            "source": [{**FIN, "source": {"type": kind, **odd}} for kind in ("pwm", "trace", "firmware")],
            "device": [{"source": pwm, "device": {"type": kind, **odd}} for kind in ("led", "fan", "relaxation")],
            "step": [{**FIN, "source": {"period": 1, "script": [odd]}}],
            "amplifier": [{**FIN, "amplifier": odd}],
            "view": [{**FIN, "view": odd}],
            "slide": [[odd]],
            "deck": [{"slides": [], **odd}],
        }.items():
            offered = "".join(self.sharkfin("run", self.write("s.json", json.dumps(document)), status=2).stderr.split("; use")[1]
                              for document in documents)
            self.assertEqual(set(re.findall(r'"(.*?)"', offered)), set(definitions[name]["properties"]), name)
