"""Sketches, compiled with the real core and run on the emulated Uno. Expected values are the datasheet's."""
import shutil
import subprocess
import sys
import unittest

from support import CLOCK, FirmwareTest, ProgramTest, about_linux, has_simavr

IDLE = "void loop() {}\n"


def setup(body, before="", loop=""):
    return f"{before}\nvoid setup() {{ {body} }}\nvoid loop() {{ {loop} }}\n"


def hex_of(words):
    data = b"".join(word.to_bytes(2, "little") for word in words)
    records = [bytes([len(data[at:at + 16]), at >> 8, at & 255, 0]) + data[at:at + 16] for at in range(0, len(data), 16)]
    return "".join(f":{record.hex().upper()}{-sum(record) & 255:02X}\r\n" for record in [*records, b"\0\0\0\1"])


class SketchTest(FirmwareTest):
    def run_sketch(self, text, *options):
        return self.report("run", self.write("a.ino", text), *options)

    def cycles(self, text, pin, duration="20ms"):
        """The cycle of each edge."""
        self.run_sketch(text, "--pin", pin, "--duration", duration, "-o", "a.vcd")
        return [round(time * CLOCK) for time in self.edges("a.vcd")]

    def printed(self, body, *options, before=""):
        report = self.run_sketch(setup("Serial.begin(115200);" + body, before), "--pin", 9, "--duration", "300ms", *options)
        return report["firmware"]["serial"].split()


class Timers(SketchTest):
    def test_analog_write_on_each_pwm_pin(self):
        text = setup("for (int pin : pins) analogWrite(pin, 10 * pin);",
                     "int pins[] = {3, 5, 6, 9, 10, 11};")
        for pin in (3, 5, 6, 9, 10, 11):
            pwm = self.run_sketch(text, "--pin", pin, "--duration", "50ms", "--from", "20ms")["pwm"]
            period, high = (16384, 64 * (10 * pin + 1)) if pin in (5, 6) else (32640, 128 * 10 * pin)
            self.assertEqual([round(pwm[key] * CLOCK, 4) for key in ("period_min", "period_max", "t1_min", "t1_max")],
                             [period, period, high, high])

    def test_a_rewritten_compare_register_waits_for_the_next_period(self):
        edges = self.cycles(setup("analogWrite(6, 199); delay(3); while (TCNT0 != 100); OCR0A = 49;"), 6)
        highs = [(fall - rise) / 16 for rise, fall in zip(edges[::2], edges[1::2])]
        self.assertEqual(highs[:6], [800] * 3 + [200] * 3)

    def test_tone(self):
        self.near(self.run_sketch(setup("tone(8, 440);"), "--from", "10ms")["pwm"]["period"] * CLOCK, 36352, 0.2)

    def test_delay_keeps_time(self):
        pwm = self.run_sketch(setup("pinMode(13, OUTPUT);", loop="PINB = 32; delay(100);"), "--duration", "2s")["pwm"]
        self.near(pwm["period"], 0.2, 30e-6)

    def test_instructions_take_their_cycles(self):
        pulses = r'asm volatile("out 5, %0\n out 5, r1\n sbi 5, 5\n out 5, r1\n sbi 3, 5\n sts 0x25, r1\n" :: "r"((char)32));'
        edges = self.cycles(setup("cli(); DDRB = 33;" + pulses), 13)
        self.assertEqual([b - a for a, b in zip(edges, edges[1:])], [1, 2, 1, 2, 2])
        # SBI on PINB toggles its own bit, and not others that are high.
        self.assertEqual(len(self.cycles(setup('DDRB = 33; PORTB = 1; asm volatile("sbi 3, 5");'), 8)), 1)

    def test_an_interrupt_costs_four_cycles_to_enter_and_one_instruction_runs_between_two(self):
        # Entry 4, the vector's JMP 3, SBI 2, RETI 4, and the idle loop's RJMP 2.
        text = setup('TIMSK0 = 0; DDRB = 32; TCCR2A = 2; OCR2A = 3; TCCR2B = 1; TIMSK2 = 2; asm volatile("1: rjmp 1b");',
                     'ISR(TIMER2_COMPA_vect, ISR_NAKED) { asm volatile("sbi 3, 5\\n reti"); }')
        edges = self.cycles(text, 13, "1ms")
        self.assertEqual({b - a for a, b in zip(edges, edges[1:])}, {15})

    def test_waking_costs_four_more(self):
        text = setup('TIMSK0 = 0; DDRB = 34; TCCR1A = 0x40; TCCR1B = 9; OCR1A = 999; TIMSK1 = 2; SMCR = 1; for (;;) asm("sleep");',
                     'ISR(TIMER1_COMPA_vect, ISR_NAKED) { asm volatile("sbi 3, 5\\n reti"); }')
        self.assertEqual(self.cycles(text, 13, "1ms")[-1] - self.cycles(text, 9, "1ms")[-1], 4 + 4 + 3 + 2)

    def test_interrupts_that_come_together_are_all_served(self):
        counts = self.printed("TCCR1A = TCCR2A = 0; TCCR1B = 9; OCR1A = 1599; TCCR2A = 2; TCCR2B = 2; OCR2A = 199; TIMSK1 = TIMSK2 = 2;"
                              "delay(200); TIMSK1 = TIMSK2 = 0; Serial.println(a); Serial.println(b);",
                              before="volatile int a, b; ISR(TIMER1_COMPA_vect) { a++; } ISR(TIMER2_COMPA_vect) { b++; }")
        self.assertEqual(len(counts), 2)
        for count in counts:
            self.near(int(count), 2000, 1)

    def test_timers_can_be_started_together_and_powered_down(self):
        text = setup("GTCCR = 0x83; analogWrite(6, 9); TCCR2A = 0x83; DDRB = 8; OCR2A = 9; TCNT0 = TCNT2 = 0; GTCCR = 0; delay(5); PRR = 0x40;")
        six, eleven = self.cycles(text, 6), self.cycles(text, 11)
        self.assertEqual((eleven, len(eleven)), (six[:8], 8))

    def test_a_trace_replays_to_the_same_result(self):
        live = self.report("run", "fade", "--duration", "300ms", "-o", "a.vcd")
        replayed = self.report("run", "a.vcd", "--c", "2.2u")
        self.assertEqual(live["edges"], replayed["edges"])
        for part in ("output", "pwm"):
            for key, value in live[part].items():
                self.near(replayed[part][key], value, 1e-12 * max(value, 1))

    def test_a_run_longer_than_the_record_is_run_again_alike(self):
        text = setup("Serial.begin(115200); Serial.print(1); DDRB = 8; TCCR2A = 0x42; OCR2A = 1; TCCR2B = 1;")
        report = self.run_sketch(text, "--duration", "600ms", "--c", "1u", "-o", "a.csv", "--step", "100ms")
        self.assertGreater(report["edges"], 1 << 22)
        self.assertEqual(report["firmware"]["serial"], "1")
        self.near(float(self.read("a.csv").split(",")[-1]), report["output"]["final"], 1e-12)


class Hints(SketchTest):
    def hinted(self, text, pin, *parts):
        report = self.run_sketch(text, "--pin", pin, "--duration", "50ms")
        for part in parts:
            self.assertIn(part, " ".join(report["warnings"]))
        return report

    def test_analog_write_on_a_plain_pin_is_low_or_high(self):
        for value, edges in ((127, 0), (128, 1)):
            self.assertEqual(self.hinted(setup(f"analogWrite(13, {value});"), 13, "not a PWM pin")["edges"], edges)

    def test_a_pin_that_is_no_output_is_not_driven(self):
        for text in (setup("", loop="digitalWrite(9, HIGH); digitalWrite(9, LOW);"), setup("TCCR1A |= 0x80; OCR1A = 99;")):
            self.assertEqual(self.hinted(text, 9, "pinMode(9, OUTPUT)")["edges"], 0)
            self.refused("run", "a.ino", "--duration", "50ms", saying=("a.ino", "pinMode(9, OUTPUT)"))

    def test_the_pin_that_moves_is_chosen_or_named(self):
        late = setup("pinMode(2, OUTPUT); digitalWrite(2, HIGH); delay(1500); analogWrite(10, 99);")
        report = self.run_sketch(late)
        self.assertEqual((report["firmware"]["pin"], report["duration"], report["warnings"]), (10, 2, []))
        self.hinted(setup("analogWrite(3, 9); analogWrite(5, 9); analogWrite(11, 9);"), "A0", "pins 3, 5 and 11 did move")
        self.refused("run", "a.ino", saying=("3, 5 and 11", "--pin"))
        self.refused("run", "a.ino", "--pin", 20, saying="A0 to A5")

    def test_what_is_not_modelled_is_reported(self):
        self.hinted(setup("ICR1 = 9; analogRead(A0); ADMUX = 0xc8; ADCSRA |= 64; delay(1); SPMCSR = 33; ACSR = 8; OCR1A = 999; CLKPR = 4; ASSR = 32; SPCR = 64; analogRead(A3); DDRB = 2; DDRB = 0;"), 9,
                    "temperature", "fuses", "comparator", "ICR1 was", "cuts those off", "prescaler", "asynchronous", "SPI", "A3")
        self.hinted(setup("TIMSK2 = 1;"), 9, "interrupt 9 is enabled but has no ISR")

    def test_crashes(self):
        for text, saying in (
            (setup("f(1);", "int f(int n) { volatile char a[40]; a[0] = n; return f(n + 1) * f(a[0]); }"), "recursion"),
            (setup("((void (*)())0x3000)();"), "off the end"),
            (setup('asm volatile(".word 0x0001");'), "no instruction"),
            (setup("delay(20); *(volatile char *)0xfff0 = 1;"), "outside the Uno's RAM"),
        ):
            with self.subTest(saying):
                self.refused("run", self.write("a.ino", text), "--pin", 9, "-o", "a.csv", saying=("a.ino", "crashed", saying))
                self.assertEqual(self.files(), ["a.ino"])
        self.sharkfin("run", "a.ino", "--pin", 9, "--duration", "10ms")


class Wiring(SketchTest):
    def test_analog_read_follows_the_datasheet(self):
        reads = "for (int i = 0; i < 5; i++) Serial.println(analogRead(i)); analogReference(INTERNAL); Serial.println(analogRead(0));"
        wires = '{"A0": "0.55V", "A1": 2.5, "A2": 4.999, "A3": -1, "A4": 9}'
        self.assertEqual(self.printed(reads + "Serial.println(digitalRead(A2));", "--set", "source.analog=" + wires),
                         ["112", "512", "1023", "0", "1023", "512", "1"])

    def test_analog_read_sees_the_capacitor(self):
        charge = "analogRead(A0); pinMode(9, OUTPUT); digitalWrite(9, HIGH); delay(100); Serial.println(analogRead(A0));"
        self.assertEqual(self.printed(charge, "--set", "source.analog.A0=out", "--c", "10u"), ["647"])  # 1024 (1 - 1/e)
        self.refused("run", "a.ino", "--set", "source.analog.A0=out", saying="--pin")
        self.refused("run", "regulator", "--set", "start=steady", saying="closed loop")

    def test_serial_takes_ten_bits_a_byte(self):
        text = setup('Serial.begin(9600); DDRB = 2; PORTB = 2; for (int i = 0; i < 100; i++) Serial.write(i ? 65 : 27); Serial.flush(); PORTB = 0;')
        report = self.run_sketch(text, "--pin", 9, "-o", "a.vcd", "-o", "a.txt")
        rise, fall = self.edges("a.vcd")
        self.near(fall - rise, 100 * 10 * 8 * 208 / CLOCK, 1.1e-3)
        self.assertEqual((report["firmware"]["serial"], self.read("a.txt")), (" " + "A" * 99, "\x1b" + "A" * 99))

    def test_the_transmitter_is_ready_from_the_start(self):
        text = setup("UBRR0 = 8; UCSR0B = 8; for (char c = 65; c < 68; c++) { while (!(UCSR0A & 32)); UDR0 = c; }")
        self.assertEqual(self.run_sketch(text, "--pin", 9, "--duration", "9ms")["firmware"]["serial"], "ABC")
        report = self.run_sketch(setup("DDRB = 2;", loop='Serial.println("forgotten"); PINB = 2; delay(10);'))
        self.assertEqual(report["edges"], 100)
        self.assertIn("Serial.begin", report["warnings"][0])

    def test_writing_a_one_clears_a_flag(self):
        polling = setup("cli(); DDRB = 2; ADMUX = 64; ADCSRA = 0xe7;", loop="while (!(ADCSRA & 16)); ADCSRA |= 16; PINB = 2;")
        pwm = self.run_sketch(polling, "--set", "source.analog.A0=2V", "--duration", "20ms", "--from", "1ms")["pwm"]
        self.near(pwm["period"] * CLOCK, 2 * 13 * 128, 5)
        pulse = "EICRA = 3; DDRD = 4; PORTD = 4; PORTD = 0; %s EIMSK = 1; delay(1); Serial.println(n);"
        for clearing, count in (("", "1"), ("EIFR = 1;", "0")):
            self.assertEqual(self.printed(pulse % clearing, before="volatile int n; ISR(INT0_vect) { n++; }"), [count])

    def test_the_watchdog_interrupts_again_and_again(self):
        self.assertEqual(self.printed("WDTCSR = 0x18; WDTCSR = 0x40; delay(170); Serial.println(n);",
                                      before="volatile int n; ISR(WDT_vect) { n++; }"), ["10"])

    def test_the_eeprom_takes_its_time(self):
        self.assertEqual(self.printed("for (int i = 0; i < 11; i++) EEPROM.write(i, i); Serial.println(micros() / 1000); Serial.println(EEPROM.read(7));",
                                      before="#include <EEPROM.h>"), ["33", "7"])

    def test_a_capture_is_compared_with_the_sketchs_own_timing(self):
        self.sharkfin("run", "--r", "10k", "--c", "1u", "--frequency", 490, "--duty", "25%", "--from", "0.2", "--to", "0.21", "-o", "a.csv")
        report = self.report("compare", self.write("a.ino", setup("analogWrite(9, 204);")), "a.csv", "--c", "1u")
        self.near(report["nominal"]["mean"], 4, 1e-3)
        self.assertIn("timing is not the scenario's", " ".join(report["diagnosis"]))


class Compiling(SketchTest):
    def folder_of(self, **files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, text)

    def duty(self, path, **more):
        return round(255 * self.report("run", path, "--pin", 9, "--duration", "20ms", "--from", "10ms", **more)["pwm"]["duty"])

    def test_a_sketch_folder_with_tabs_sources_and_libraries(self):
        self.folder_of(**{
            "my $(lab)/my $(lab).ino": ('#include <EEPROM.h>\n#include <Mine.h>\n#include "part.h"\n#include "src/deep/more.h"\n' +
                                        setup("analogWrite(9, later() + tab() + part() + more() + mine() + (EEPROM[0] == 255));") +
                                        "int later() { return 2; } // µ\n").replace("\n", "\r\n").encode("utf-16"),
            "my $(lab)/tab.ino": "\ufeffint tab() { return 4; }", "my $(lab)/part.h": "int part();",
            "my $(lab)/part.cpp": "int part() { return 8; }", "my $(lab)/src/deep/more.h": 'extern "C" int more();',
            "my $(lab)/src/deep/more.c": "int more(void) { return 16; }", "libraries/Mine/Mine.h": "int mine();",
            "libraries/Mine/Mine.cpp": "int mine() { return 32; }"})
        self.assertEqual(self.duty("my $(lab)"), 63)
        self.write("my $(lab)/part.cpp", "\nint part() { return oops; }")
        self.refused("run", "my $(lab)/my $(lab).ino", saying=("my $(lab)/part.cpp:2:", "oops"))

    def test_a_lone_sketch_leaves_its_neighbours_alone(self):
        self.folder_of(**{"a.ino": setup("analogWrite(9, part());", '#include "part.h"'), "b.ino": setup(""), "junk.c": "junk",
                          "part.h": '#include "inner.h"', "inner.h": "int part();", "part.cpp": "int part() { return 8; }"})
        self.assertEqual(self.duty("a.ino"), 8)
        self.write("part.cpp", "int part() { return 9; }")
        self.assertEqual(self.duty("a.ino"), 9)
        self.write("tab.ino", "void go() {}")
        self.refused("run", self.write("c.ino", setup("go();")), saying="if tab.ino is part of it")

    @about_linux
    def test_a_sketch_is_piped_in_with_no_cache(self):
        self.assertEqual(self.duty("-", input=setup("analogWrite(9, 7);"), env={"XDG_CACHE_HOME": "/dev/null/none"}), 7)

    def test_errors_name_the_users_file_and_line(self):
        for text, saying in (
            ("void setup() {\n  analogwrite(9, 1);\n}\n" + IDLE, ("sharkfin: a.ino:2:", "analogwrite")),
            ("\n\n#include <Nothing.h>\n" + setup(""), ("a.ino:3:", "Nothing.h", "install the library")),
            ("void setup() {}", ("a.ino", "no loop function")),
            (setup("absent();", "void absent();"), ("a.ino:2", "undefined reference", "absent")),
            (setup("a[9] = 1;", "volatile char a[3000];"), "does not fit"),
        ):
            with self.subTest(saying):
                self.refused("run", self.write("a.ino", text), saying=saying)

    @about_linux
    def test_a_missing_tool_is_named(self):
        self.refused("run", self.write("a.ino", setup("")), env={"PATH": str(self.folder)}, saying="apt install arduino-builder")

    def compile_for(self, chip, name):
        self.write("a.c", "#include <avr/io.h>\nint main(void) { DDRB = 2; for (;;) PINB = 2; }")
        subprocess.run(["avr-gcc", "-Os", f"-mmcu={chip}", "a.c", "-o", name + ".elf"], cwd=self.folder, check=True)
        subprocess.run(["avr-objcopy", "-O", "ihex", name + ".elf", name + ".hex"], cwd=self.folder, check=True)

    @about_linux
    def test_arduino_cli_is_preferred(self):
        self.compile_for("atmega328p", "made")
        self.write("arduino-cli", f"#!{sys.executable}\nimport os, shutil, sys\nwords = sys.argv\n"
                   "assert words[1] == 'compile' and words[words.index('--fqbn') + 1] == 'arduino:avr:uno'\n"
                   "shutil.copy('made.elf', words[words.index('--build-path') + 1] + '/' + os.path.basename(words[-1]) + '.ino.elf')\n")
        (self.folder / "arduino-cli").chmod(0o755)
        report = self.report("run", self.write("a.ino", setup("")), "--duration", "1ms", env={"PATH": str(self.folder)})
        self.near(report["pwm"]["period"] * CLOCK, 6, 1e-6)

    def test_hex_and_elf_need_no_compiler(self):
        self.compile_for("atmega328p", "a")
        for name in ("a.elf", "a.hex"):
            shutil.copy(self.folder / name, self.folder / "nameless")
            report = self.report("run", "nameless", "--duration", "1ms", env={"PATH": ""})
            self.near(report["pwm"]["period"] * CLOCK, 6, 1e-6)  # OUT 1 and RJMP 2, twice
        self.refused("inspect", "a.hex", saying="firmware")

    def test_wrong_and_damaged_images(self):
        for chip in ("atmega2560", "atmega32u4", "attiny85", "atmega168", "atmega324p"):
            self.compile_for(chip, "a")
            self.refused("run", "a.elf", saying=("a.elf", chip))
            self.refused("run", "a.hex", saying=("a.hex", "other than the Uno's"))
        self.compile_for("atmega328p", "a")
        elf, text = (self.folder / "a.elf").read_bytes(), self.read("a.hex")
        for name, content, saying in (
            ("b.elf", elf[:200], "cut short"), ("b.elf", elf[:20], "damaged"), ("b.elf", b"", "damaged"),
            ("b.elf", elf[:18] + b"\x28" + elf[19:], "not for an AVR"),
            ("b.hex", text.replace("0C94", "0C95", 1), ("line 1", "checksum")), ("b.hex", text[:100], ("line 3", "damaged")),
            ("b.hex", "\n".join(text.splitlines()[:3]), "cut short"), ("b.hex", hex_of([0x2000, 0x0800]), "AVR"),
            ("b.hex", ":020000040800F2\n" + text, "beyond the Uno's memory"),
        ):
            with self.subTest(saying):
                self.refused("run", self.write(name, content), saying=saying)


@unittest.skipIf(has_simavr(), "this build has libsimavr")
class WithoutSimavr(ProgramTest):
    def test_it_says_what_it_lacks(self):
        self.refused("run", self.write("a.hex", hex_of([0xCFFF])), saying=("a.hex", "libsimavr-dev"))
        self.refused("run", "fade", saying="libsimavr-dev")


class ExternalInterrupts(FirmwareTest):
    def test_each_mode_fires_when_it_should(self):
        pulses = "for (int i = 0; i < 10; i++) { digitalWrite(2, 1); delay(1); digitalWrite(2, 0); delay(1); }"
        for before, mode, after, calls in (("", "RISING", pulses, 10), ("", "CHANGE", pulses, 20), ("", "LOW", "", 100),
                                           ("digitalWrite(2, 1);", "LOW", "", 0),
                                           ("digitalWrite(2, 1);", "LOW", "digitalWrite(2, 0);", 100)):
            with self.subTest(mode=mode, before=before, after=after):
                self.write("count.ino", f"""
                    volatile int calls;
                    void count() {{ if (++calls == 100) detachInterrupt(0); }}
                    void setup() {{
                        Serial.begin(115200); analogWrite(9, 64); pinMode(2, OUTPUT); {before}
                        attachInterrupt(0, count, {mode}); {after} delay(20); Serial.print(calls);
                    }}
                    void loop() {{}}""")
                report = self.report("run", "count.ino", "--pin", 9, "--duration", "60ms")
                self.assertEqual(report["firmware"]["serial"], str(calls))
