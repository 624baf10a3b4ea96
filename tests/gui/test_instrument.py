import array
import json
import random
import shutil
import subprocess

from desktop import HEIGHT, PIN, WIDTH, WindowTest
from support import FIN, fin_extremes, needs, needs_firmware

# Places in a window of 1280 by 720.
DUTY_TRACK, R_TRACK, TRACK_ENDS = 374, 492, (994, 1241)
SCREEN = (134, 955)


class Instrument(WindowTest):
    def open_whole(self, *words, **more):
        self.open(*words, "--full-screen", **more)
        self.wait_for(lambda: self.size() == (WIDTH, HEIGHT), "full screen")
        self.still_picture()

    def test_sliders_follow_the_mouse(self):
        self.open_whole()
        left, right = TRACK_ENDS
        self.drag((left + 40, DUTY_TRACK), ((left + right) // 2, DUTY_TRACK))
        self.see_title("duty 50.0 %")
        self.drag((left + 40, R_TRACK), (right + 20, R_TRACK))
        self.see_title("R 1.00 MΩ")
        self.point(left + 40, R_TRACK, "click", 5)
        self.see_title("R 820 kΩ")
        self.quit()

    def test_the_wheel_zooms_and_cursors_are_dragged(self):
        self.open_whole()
        left, right = SCREEN
        self.press("x")
        self.see_title("Δt 1.00 ms, 1/Δt 1.00 kHz")
        self.drag((left + 3 * (right - left) // 4, 400), (right + 50, 400))
        self.see_title("Δt 1.50 ms, 1/Δt 667 Hz")
        self.point(500, 400, "click", 4)
        self.see_title("100 µs/div, Δt 750 µs")
        self.quit()

    def test_the_rising_edge_keeps_its_column(self):
        self.open_whole("--set", "view.panel=false")

        def first_edge():
            pixels = self.still_picture()
            return pixels.index(PIN, 4 * WIDTH * 160) // 4 % WIDTH

        column = first_edge()
        for duty in ("40", "70"):
            self.enter(f"duty {duty}%")
            self.see_title(f"duty {duty}.0 %")
            self.assertEqual(first_edge(), column)
        self.quit()

    def test_what_is_saved_is_what_was_set_and_nothing_is_written_over(self):
        self.write("shark-fin-1.json", "mine")
        self.open()
        self.enter("r 4k7")
        self.enter("25%")
        self.enter("2kHz")
        self.press("h", "minus", "minus", "ctrl+s")
        self.see_title("saved shark-fin-2.json")
        self.press("F12")
        self.see_title("saved shark-fin-1.png")
        self.quit()
        self.assertEqual(self.read("shark-fin-1.json"), "mine")
        self.assertEqual(json.loads(self.read("shark-fin-2.json"))["view"], {"timebase": "1ms", "theory": True})
        self.assertEqual((self.folder / "shark-fin-1.png").read_bytes()[:4], b"\x89PNG")
        self.near(self.report("run", "shark-fin-2.json")["steady"]["max"], fin_extremes(125e-6, 375e-6, 470e-6)[1], 1e-9)

    def test_an_edit_reloads_and_a_broken_one_keeps_the_last(self):
        self.open(self.write("lab.json", {**FIN, "title": "First"}))
        self.write("lab.json", {**FIN, "title": "Second"})
        self.see_title("Second —")
        self.write("lab.json", {**FIN, "title": "Third", "filtre": 1})
        self.see_title('did you mean "filter"')
        self.see_title("Second —")
        self.write("lab.json", {**FIN, "title": "Fourth"})
        self.see_title("Fourth — 100 mV/div, 200 µs/div, triggered")
        self.quit()

    @needs_firmware
    def test_an_edited_sketch_is_built_again(self):
        sketch = "void setup() { analogWrite(%s, 128); }\nvoid loop() {}\n"
        self.open(self.write("level.ino", sketch % 9))
        self.see_title("1 ms/div")
        self.write("level.ino", sketch % "nine")
        self.see_title("level.ino:1")
        self.write("level.ino", sketch % 5)  # whose timer runs twice as fast
        self.see_title("500 µs/div")
        self.wait_for(lambda: "reloaded" not in self.xdotool("getactivewindow", "getwindowname"), "the notice to go")
        self.write("level.hh", "// any source beside it may be part of it")
        self.see_title("reloaded")
        self.quit()

    def test_a_held_switch_flips_once_and_a_desktops_shortcut_not_at_all(self):
        self.open()
        self.xdotool("keydown", "space", "sleep", 1.5, "keyup", "space", "key", "alt+q", "alt+b")
        self.still_picture()
        self.see_title("paused")
        self.quit()

    def test_a_clicker_runs_a_deck(self):
        self.write("deck.json", json.dumps(["shark-fin", {"scenario": "sawtooth", "title": "Mine"}]))
        self.open("deck.json")
        for key, title in (("Prior", "1 / 2: The shark fin"), ("Next", "2 / 2: Mine"), ("Next", "2 / 2"), ("F5", "2 / 2"),
                           ("period", "blank")):
            self.press(key)
            self.see_title(title)
        self.wait_for(lambda: not any(self.pixels()[0::4]), "a black screen")
        for key, title in (("Prior", "2 / 2: Mine — 1 V/div, 500 ms/div, rolling"), ("b", "blank"), ("b", "rolling"),
                           ("Escape", "2 / 2"), ("Escape", "2 / 2"), ("Prior", "1 / 2")):
            self.press(key)
            self.see_title(title)
        self.wait_for(lambda: self.size() != (WIDTH, HEIGHT), "the window again")
        self.quit()

    def test_a_screen_that_is_not_there_is_refused(self):
        self.refused("--display", 1, env=self.env, saying=["no screen 1", f"0 ({WIDTH}x{HEIGHT})"])
        self.open("--display", 0)
        self.quit()

    @needs(shutil.which("setxkbmap"), "setxkbmap")
    def test_keys_work_on_other_layouts(self):
        self.addCleanup(subprocess.run, ["setxkbmap", "us"], env=self.env)
        # By X11's key codes: 50 is Shift, 35 a German plus, 20 its question mark, 27 where R is.
        for layout, keys, title in (("de", "35", "100 µs/div"), ("de", "50+20", "Keys"), ("fr", "50+58", "Keys"),
                                    ("ru", "27", "R 12.0 kΩ"), ("ru", "50+27", "R 8.20 kΩ")):
            self.xdotool("key", "shift")  # xdotool's keyboard takes the layout only once it has been used
            subprocess.run(["setxkbmap", layout], env=self.env, check=True)
            # When a key that is not ASCII is let go, SDL 2.26 calls strlen past the end of a string of its own.
            self.open(env={"ASAN_OPTIONS": "intercept_strlen=0"})
            self.press(keys)
            self.see_title(title)
            self.program.terminate()
            self.assertEqual(self.program.wait(60), 130)

    def test_sound_is_off_until_asked_for_and_needs_no_device(self):
        self.open("sine", env={"SDL_AUDIODRIVER": "none"})
        self.press("u")
        self.see_title("there is no sound device")
        self.quit()

        heard = self.folder / "heard.raw"
        self.open("sine", env={"SDL_AUDIODRIVER": "disk", "SDL_DISKAUDIOFILE": str(heard)})
        self.assertFalse(heard.exists())
        self.press("u")
        self.wait_for(lambda: heard.exists() and heard.stat().st_size > 4 * 48000, "a second of sound")
        self.quit()
        samples = array.array("f", heard.read_bytes())
        rises = [i for i in range(1, len(samples)) if samples[i - 1] < 0 < samples[i]]
        gaps = sorted(b - a for a, b in zip(rises, rises[1:]))
        self.near(gaps[len(gaps) // 2], 48000 / 440, 1)

    def test_a_storm_of_input(self):
        self.write("deck.json", json.dumps(["shark-fin", "sawtooth", "two-stages", "led", "charging",
                                            {"scenario": "shark-fin", "capture": "synthetic-capture"}]))
        self.open("deck.json", env={"SDL_AUDIODRIVER": "dummy"})
        dice = random.Random(7)
        keys = [*"frcFRCmsSvVyzatexlgihopkwudb0", "space", "plus", "minus", "Up", "Down", "Left", "Right", "Tab", "Next",
                "Prior", "Return", "Escape", "question"]
        words = []
        for _ in range(400):
            words += dice.choice([["key", dice.choice(keys)]] * 3 + [
                ["mousemove", "--window", self.window, dice.randrange(20, 1000), dice.randrange(20, 550)],
                ["mousedown", 1], ["mouseup", 1], ["click", dice.choice((4, 5))]])
        self.point(500, 300, *words, "mouseup", 1, "key", "Escape")
        self.quit()
