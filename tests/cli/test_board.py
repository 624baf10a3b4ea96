"""A board's inputs, the chip's other peripherals, and projects that are not one sketch."""
import json
import re
import sys

from support import CLOCK, ROOT, about_linux
from test_firmware import SketchTest, setup

EVERY_INSTRUCTION = {"SHARKFIN_EVERY_INSTRUCTION": "1"}
SQUARE = {"script": [{"hold": "high", "for": "0.3ms"}, {"hold": "low", "for": "0.7ms"}], "loop": True}
SINE = {"script": [{"sine": 50, "for": 1, "mean": 2, "amplitude": "1V"}], "loop": True}


class BoardTest(SketchTest):
    def wired(self, text, duration="0.3s", pin=9, **keys):
        self.write("a.ino", text)
        source = {"type": "firmware", "file": "a.ino", "pin": pin, **keys}
        return self.write("s.json", {"source": source, "filter": {"r": "10k", "c": "1u"}, "duration": duration})

    def numbers(self, body, before="", **keys):
        report = self.report("run", self.wired(setup("Serial.begin(115200); " + body, before), **keys))
        return [float(word) for word in report["firmware"]["serial"].split()]


class Waiting(BoardTest):
    def assert_same_both_ways(self, *words):
        results = [(self.report("run", *words, "-o", "a.vcd", env=env), self.read("a.vcd")) for env in ({}, EVERY_INSTRUCTION)]
        self.assertGreater(results[0][0]["edges"], 3)
        self.assertTrue(results[0] == results[1])

    def test_the_examples_keep_every_cycle(self):
        for path in sorted((ROOT / "configs").glob("*.json")):
            if json.loads(path.read_text(encoding="utf-8")).get("source", {}).get("type") == "firmware":
                with self.subTest(path.stem):
                    self.assert_same_both_ways(path.stem, "--duration", "0.4s")

    def test_other_loops_keep_every_cycle(self):
        flip = "PINB = 2;"
        for start, loop in (
            ("", f"delay(analogRead(A0) / 200); {flip} Serial.println(micros()); delay(1);"),
            ("TCCR0B = 1;", f"delay(77); {flip}"),
            ("TCCR0B = 4;", f"delay(3); {flip}"),
            ("TCCR0A = 1;", f"delay(2); {flip}"),
            ("tone(3, 3000);", f"_delay_ms(30); {flip} _delay_us(33); {flip} delayMicroseconds(4321);"),
            ("", f"static unsigned long last; if (millis() - last >= 7) {{ last += 7; {flip} }}"),
            ("", f"while (TCNT2 != 100) {{}} {flip} while (micros() % 512) {{}}"),
            ("", f"while (!(TIFR2 & 1)) {{}} TIFR2 = 1; {flip}"),
            ("analogWrite(3, 77);", "digitalWrite(9, digitalRead(3) ^ digitalRead(2) ^ digitalRead(A0));"),
            (f"attachInterrupt(0, [] {{ {flip} }}, CHANGE);", "analogWrite(10, 9);"),
            ("", f"if (Serial.available()) {{ Serial.write(Serial.read()); Serial.flush(); {flip} }}"),
            ("", f"Serial.println(pulseIn(2, HIGH)); {flip}"),
        ):
            with self.subTest(start=start, loop=loop):
                text = setup("Serial.begin(57600); DDRB = 2; " + start, "#include <util/delay.h>", loop)
                self.assert_same_both_ways(self.wired(text, analog={"A0": SINE}, digital={"2": SQUARE}, serial=[{"at": 0.1, "send": "sharkfin"}]))


class Peripherals(BoardTest):
    def test_a_sine_crosses_half_the_supply_when_it_should(self):
        self.report("run", self.wired(setup("DDRB = 2; cli();", loop="PORTB = PINC << 1;"), "20ms", analog={"A0": SINE}), "-o", "a.vcd")
        for edge, share in zip(self.edges("a.vcd"), (1 / 12, 5 / 12), strict=True):
            self.near(edge, share / 50, 20 / CLOCK)

    def test_a_timer_counts_an_external_clock(self):
        self.assertEqual(self.numbers("TCCR1A = 0; TCCR1B = 7; TCNT1 = 0; delay(200); Serial.println(TCNT1);", digital={"5": SQUARE}), [200])

    def test_a_shorter_watchdog_timeout_is_over_at_once(self):
        shorten = "WDTCSR = 0x18; WDTCSR = 0x46; delay(100); cli(); WDTCSR = 0x18; WDTCSR = 0x40; sei(); delay(40); Serial.println(first);"
        [first] = self.numbers(shorten, "volatile long first; ISR(WDT_vect) { if (!first) first = millis(); }")
        self.near(first, 100, 1)

    def test_noise_reduction_sleep_converts_and_stops_the_clock(self):
        body = "analogRead(A0); delay(2); ADCSRA |= 8; SMCR = 3; long t = micros(); asm(\"sleep\"); t = micros() - t; Serial.println(ADC); Serial.println(t);"
        reading, seen = self.numbers(body, "EMPTY_INTERRUPT(ADC_vect);", analog={"A0": 1})
        self.assertEqual(reading, 204)
        self.assertLess(seen, 20)  # of the 104 µs that it took

    def test_the_receiver_holds_three_bytes(self):
        body = "UCSR0B &= ~_BV(RXCIE0); delay(20); int over = UCSR0A >> DOR0 & 1; while (UCSR0A & 128) Serial.println(UDR0); Serial.println(over);"
        self.assertEqual(self.numbers(body, serial=[{"at": 0.01, "send": "ABCDE"}]), [65, 66, 69, 1])

    def test_the_examples_do_what_they_say(self):
        for line in self.report("run", "capacitance-meter")["firmware"]["serial"].splitlines()[:-1] or [""]:
            self.near(float(line.split()[0]), 4.7, 0.03)
        self.near(self.report("run", "dimmer", "--from", 0.5)["pwm"]["duty"], 102 / 255, 1e-9)
        off = self.report("run", "dimmer", "--from", 0.5, "--set", 'source.buttons={"2": {"presses": [{"at": 0.2, "for": 0.1}]}}')
        self.assertIsNone(off["pwm"])
        self.assertEqual(re.findall(r"level (\d+)", self.report("run", "serial-commands")["firmware"]["serial"]), ["200", "128"])

    def test_bad_wiring_is_named(self):
        for keys, saying in (
            ({"analog": {"A0": "middle"}}, ("A0", "no node")), ({"analog": {"3": 1}}, "no analog input"),
            ({"analog": {"A0": 1}, "buttons": {"14": {}}}, "twice"), ({"digital": {"2": {"script": [{"ramp": [0, 1], "for": 1}]}}}, "use hold"),
            ({"buttons": {"2": {"presses": [{"at": 1, "for": 1}, {"at": 1.5, "for": 1}]}}}, "in order"), ({"serial": [{"send": 5}]}, "quotes"),
        ):
            self.refused("run", self.wired(setup(""), **keys), saying=saying)

    def test_set_reaches_a_numbered_pin(self):
        scenario = self.wired(setup("", loop="analogWrite(9, digitalRead(4) ? 204 : 51);"))
        for level, duty in (("high", 0.8), ("low", 0.2)):
            self.near(self.report("run", scenario, "--set", f"source.digital.4={level}", "--from", 0.1)["pwm"]["duty"], duty, 1e-9)

    def test_a_still_pin_is_explained(self):
        for loop, saying in (
            ("analogWrite(9, analogRead(A2));", "reads A2, which is at 0 V"),
            ("if (digitalRead(7)) analogWrite(9, 9);", "button at pin 7"),
            ("delay(8000); analogWrite(9, 9);", "starts after 8.00 s"),
        ):
            self.assertIn(saying, self.run_sketch(setup("", loop=loop), "--pin", 9, "--duration", 1)["warnings"][0])


class Projects(BoardTest):
    def project(self, settings, **files):
        for name, text in {"platformio.ini": settings, **files}.items():
            (self.folder / "p" / name).parent.mkdir(parents=True, exist_ok=True)
            self.write("p/" + name, text)
        return "p"

    def test_platformio_flags_boards_and_errors(self):
        settings = "[env:big]\nboard = esp32dev\nbuild_flags = -DLEVEL=1\n[env:uno]\nboard = uno\nframework = arduino\nbuild_flags =\n  -D LEVEL=51 ; dim\n"
        main = "#include <Arduino.h>\n#include <pins.h>\n" + setup("analogWrite(PIN, LEVEL);")
        self.project(settings, **{"src/main.cpp": main, "include/pins.h": "#define PIN 10\n"})
        self.near(self.report("run", "p", "--from", 0.1)["pwm"]["duty"], 0.2, 1e-9)
        self.refused("run", self.project(settings, **{"include/pins.h": "\nnonsense;\n"}), saying="p/include/pins.h:2")
        self.refused("run", self.project("[env:big]\nboard = esp32dev\n"), saying="esp32dev")

    def test_plain_c_names_its_own_file(self):
        self.refused("run", self.write("main.c", "int main(void)\n{ return nothing; }\n"), saying=": main.c:2")

    @about_linux
    def test_arduino_cli_gets_its_libraries_in_order_and_may_lack_the_core(self):
        (self.folder / "a,b/libraries").mkdir(parents=True)
        tool = self.folder / "arduino-ide_2/resources/app/lib/backend/resources/arduino-cli"
        tool.parent.mkdir(parents=True)
        tool.write_text(f"#!{sys.executable}\nimport csv, sys\n"
                        "folders = [next(csv.reader([b])) for a, b in zip(sys.argv, sys.argv[1:]) if a == '--libraries']\n"
                        "open('seen', 'w').write(repr(folders[0]))\n"
                        "sys.exit(\"Platform 'arduino:avr' not found: platform not installed\")\n")
        tool.chmod(0o755)
        self.sharkfin("run", self.write("a,b/a.ino", setup("analogWrite(9, 9);")), env={"HOME": str(self.folder)})
        self.assertEqual(self.read("seen"), repr([str(self.folder.resolve() / "a,b/libraries")]))
