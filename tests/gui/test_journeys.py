"""What a new user does, with the mouse alone. Only values and text are typed."""
import json
import math

from binaries import workbook
from desktop import HEIGHT, WIDTH
from mouse import MouseTest
from support import fin_extremes, needs_firmware


def lab_rows():
    """Milliseconds, a square wave, and its response with a τ of 4.7 ms."""
    volts = 0
    for k in range(400):
        pin = 5 * (k // 100 % 2 == 0)
        yield k / 4, pin, round(volts, 3)
        volts = pin + (volts - pin) * math.exp(-0.25 / 4.7)


class Journeys(MouseTest):
    def test_1_an_example_from_the_gallery(self):
        self.begin()
        self.click("File")
        self.see("Examples…")
        self.click("Examples…", "Lab 2")
        self.box("The most ripple")
        self.see("2.6")
        self.click("The most ripple")
        self.see("The most ripple —", "Mean 2.50 V")
        self.leave()

    def test_2_a_capture_to_a_figure(self):
        (self.folder / "lab").mkdir()
        self.write("lab/rc.xlsx", workbook({"Notes": [["t", "v"], [0, 1], [1, 1], [2, 1]], "Run": [["t", "gen", "cap"], *map(list, lab_rows())]}))
        self.begin()
        self.click("File", "Compare a capture…", "Capture")
        self.choose_file("lab/rc.xlsx")
        self.click("Sheet")
        self.see("Notes")
        self.click("Run", "Time unit", "ms", "Output", "cap", "Input", "gen")
        self.fill("R", "4k7")
        self.fill("C", "2u2")
        self.see("Verdict differs")
        self.click("Reasons")
        self.see("differs, with τ = 4.")
        self.click("Close")
        self.fill("C", "1u")
        self.see("Verdict agrees")
        self.click("Save the figure…")
        self.save_as("figure", ".pdf")
        self.see("saved figure.pdf")
        self.assertEqual(next(self.folder.rglob("figure.pdf")).read_bytes()[:4], b"%PDF")
        self.leave()

    def test_2_two_files_as_input_and_output(self):
        for name, column in (("in.csv", 1), ("out.csv", 2)):
            self.write(name, "time (ms),CH1 (V)\n" + "".join(f"{row[0]},{row[column]}\n" for row in lab_rows()))
        self.steps = 50
        self.begin()
        self.click("File", "Compare a capture…", "Capture")
        self.choose_file("out.csv")
        self.click("Second file")
        self.choose_file("in.csv")
        self.see("Input in.csv", "Output out.csv", "Model's τ 4.700 ms", "Verdict an RC")
        self.leave()

    def test_3_a_circuit_is_built_and_saved(self):
        self.begin()
        self.click("Circuit", "Stages and parts…", "Add a stage", "Stage 2")
        self.see("Sallen-Key")
        self.click("Sallen-Key")
        self.fill("R2b", "22k")
        self.see("R2b 22.0 kΩ")
        self.fill("Load", "47k")
        self.see("Load 47 kΩ")
        self.click("Show", "Bode plot")
        self.see("Cutoff")
        self.click("Circuit", "Undo")
        self.see("Load none")
        self.click("File", "Quit")
        self.see("Save first?")
        self.click("Cancel", "File", "Save the scenario as…")
        self.save_as("my filter")
        self.see("saved my filter.json")
        saved = json.loads(self.read("my filter.json"))
        self.assertEqual(saved["filter"], [{"r": "10k", "c": "100nF"}, {"type": "sallen-key", "r1": "10k", "r2": "22k", "c1": "220nF", "c2": "100nF"}])
        self.assertNotIn("load", saved)
        self.leave()

    def test_4_parts_for_a_ripple(self):
        self.begin()
        self.click("Circuit", "Choose parts…")
        self.fill("Most ripple", "10mV")
        self.see("Settles in")
        before = self.readout("Ripple")
        self.assertEqual(before, "%.0f mV" % (1000 * -float.__sub__(*fin_extremes(100, 540, 1000))))
        self.click("Apply")
        self.wait_for(lambda: self.readout("Ripple") not in (before, None), "the new ripple")
        self.see("Slowest τ")
        number, unit = self.readout("Ripple").split()
        self.assertTrue(unit == "mV" and 1 < float(number) <= 10)
        self.click("File", "Quit", "Discard")
        self.assertEqual(self.program.wait(60), 0)

    @needs_firmware
    def test_5_a_sketch_and_its_inputs(self):
        self.write("lamp.ino", "int extra; void setup() { Serial.begin(9600); pinMode(4, INPUT_PULLUP); pinMode(7, OUTPUT); }\n"
                   "void loop() { if (!digitalRead(4)) { Serial.println(\"pressed\"); delay(200); }\n"
                   "if (Serial.available()) { extra = Serial.parseInt(); Serial.read(); Serial.println(extra * 2); }\n"
                   "digitalWrite(7, millis() / 2 % 2); analogWrite(10, analogRead(A1) / 4 + extra); }\n")
        self.begin()
        self.click("File", "Open…")
        self.choose_file("lamp.ino")
        self.click("Pin", "10")
        self.see("lamp.ino", "Knob on A1")
        self.click("Knob on A1")
        self.see("Duty 50.2 %")
        self.click("Button on 4")
        self.see("pressed")
        self.click("Serial")
        self.xdotool("type", "51")
        self.click("Send", "Other pins")
        self.see("102", "Duty 70.2 %")
        self.click("Plotter")
        self.see("rolling")
        self.click("File", "Quit", "Discard")
        self.assertEqual(self.program.wait(60), 0)

    def test_6_a_deck_is_made_and_presented(self):
        self.begin()
        self.click("Slides", "Add this screen…")
        self.fill("Title", "As it is")
        self.fill("Caption", "Look at the ripple.")
        self.click("Add text")
        self.fill("Title", "Welcome")
        self.fill("Text", "Today: pulses that pass for a voltage.")
        self.click("Move up")
        self.see("1  Welcome", "2  As it is")
        self.click("Save the deck…")
        self.save_as("monday")
        self.click("Present")
        self.see("1 / 2: Welcome")
        self.wait_for(lambda: not any(row[0] == "File" for row in self.rows()), "the bar to hide")
        self.point(WIDTH // 2, 4, "click", 1)
        self.click("Overview…")
        self.see("Go to")
        self.click("2  As it is")
        self.see("2 / 2: As it is", "Ripple 420 mV")
        self.assertEqual(self.size(), (WIDTH, HEIGHT))
        self.assertEqual([slide["title"] for slide in self.report("run", "monday.json")["slides"]], ["Welcome", "As it is"])
        self.assertEqual(json.loads(self.read("monday.json"))["slides"][1]["caption"], "Look at the ripple.")


class Sketches(MouseTest):
    @needs_firmware
    def test_a_pin_that_moves_only_on_command_is_offered(self):
        self.write("a.ino", "void setup() { Serial.begin(9600); } void loop() { if (Serial.available()) analogWrite(3, Serial.read()); }")
        self.begin("a.ino")
        self.click("Send", "Pin 3 moves: show it")
        self.see("Pin 3")

    @needs_firmware
    def test_a_broken_sketch_runs_once_it_is_mended(self):
        self.write("a.ino", "void setup() { analogWrite(9, half); } void loop() {}")
        self.begin("a.ino")
        self.see("a.ino")
        self.write("a.ino", "void setup() { analogWrite(9, 51); } void loop() {}")
        self.see("Duty 20.0 %")
        self.leave()
