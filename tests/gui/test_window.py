import signal

from desktop import HEIGHT, OUT, PIN, WIDTH, WindowTest
from support import IN_NO_FONT, ONLY_IN_MONO, ROOT, needs_firmware


class Window(WindowTest):
    def test_the_shark_fin_opens_triggered_and_stands_still(self):
        self.open()
        self.see_title("The shark fin — 100 mV/div, 200 µs/div, triggered")
        self.still_picture()
        for colour in (PIN, OUT):
            self.assertGreater(len(self.columns_with(colour)), 0.6 * self.size()[0])
        self.quit()

    def test_keys_turn_the_knobs(self):
        self.open()
        before = self.still_picture()
        for keys, title in (
            (["Up"], "duty 16.0 %"),
            (["shift+Up", "Down"], "duty 25.0 %"),
            (["minus"], "500 µs/div"),
            (["plus", "plus"], "100 µs/div"),
            (["l"], "1 V/div"),
            (["v"], "500 mV/div"),
            (["V", "V"], "2 V/div"),
            (["space"], "paused"),
            (["space"], "triggered"),
        ):
            self.press(*keys)
            self.see_title(title)
        self.assertNotEqual(self.still_picture(), before)
        self.quit()

    def test_a_slow_script_rolls_until_paused(self):
        self.open("sawtooth")
        self.see_title("500 ms/div, rolling")
        self.wait_for(lambda: len(self.columns_with(OUT)) > 0.6 * self.size()[0], "the wave, in front of the band")
        before = self.pixels()
        self.wait_for(lambda: self.pixels() != before, "the picture to move")
        self.press("space")
        self.still_picture()
        self.quit()

    def test_it_resizes_and_fills_the_screen(self):
        self.open("charging", "--size", "640x480", "--set", "view.panel=false")
        self.assertEqual(self.size(), (640, 480))
        self.xdotool("windowmove", self.window, 0, 0, "windowsize", self.window, 900, 500)
        self.wait_for(lambda: 700 < len(self.columns_with(OUT)) < 900, "a wider trace")
        self.press("F5")
        self.wait_for(lambda: self.size() == (WIDTH, HEIGHT), "full screen")
        self.wait_for(lambda: len(self.columns_with(OUT)) > 1100, "a trace across the screen")
        self.press("Escape")
        self.wait_for(lambda: self.size() == (900, 500), "the window again")
        self.press("Escape")
        self.quit()

    def test_a_trace_is_filtered(self):
        self.sharkfin("run", "sawtooth", "-o", "saw.vcd")
        self.open("saw.vcd", "--signal", "pwm")
        self.see_title("saw.vcd — 1 V/div, 200 ms/div, whole run")
        self.quit()

    def test_ctrl_c_closes_it(self):
        self.open()
        self.program.send_signal(signal.SIGINT)
        self.assertEqual(self.program.wait(60), 130)

    def test_a_capture_is_shown_as_it_is(self):
        self.sharkfin("run", "charging", "-o", "capture.csv")
        self.open("capture.csv")
        self.see_title("capture.csv — 1 V/div, 5 ms/div")
        self.wait_for(lambda: len(self.columns_with(OUT)) > 0.6 * self.size()[0], "the second channel")
        self.press("plus", "plus", "Left", "space", "Up", "r")
        self.see_title("1 ms/div")
        self.quit()

    def test_characters_that_our_font_lacks_come_from_another(self):
        def picture(title):
            self.open("shark-fin", "--set", f"title=a {title} b", "--full-screen")
            self.wait_for(lambda: self.size() == (WIDTH, HEIGHT) and self.columns_with(OUT), "the wave")
            pixels = self.still_picture()
            self.quit()
            return pixels[:4 * WIDTH * HEIGHT // 10]
        self.assertEqual(len(set(map(picture, ONLY_IN_MONO))), 2)
        self.assertEqual(len(set(map(picture, IN_NO_FONT))), 1)

    def test_r_and_c_move_the_model_over_a_capture(self):
        self.open("compare", "shark-fin", "synthetic-capture", "--view")
        before = self.still_picture()
        self.press("r", "r", "r")
        self.see_title("R 10.6 kΩ")
        self.press("C")
        self.see_title("C 98.0 nF")
        self.assertNotEqual(self.still_picture(), before)
        self.quit()

    @needs_firmware
    def test_a_sketch_runs_live(self):
        self.open(ROOT / "firmware/fade/fade.ino", "--pin", 9)
        self.see_title("fade.ino")
        self.see_title("triggered")
        before = self.pixels()
        self.wait_for(lambda: self.pixels() != before, "the duty to change")
        self.press("Up")
        self.see_title("the sketch sets the duty")
        self.press("c", "space")
        self.still_picture()
        self.quit()
