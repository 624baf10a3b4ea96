"""The window as a Wayland client, in a weston that is nested in the X server."""
import shutil

from desktop import HEIGHT, OUT, WIDTH
from mouse import MouseTest
from support import needs


@needs(shutil.which("weston"), "weston")
class Wayland(MouseTest):
    def test_it_draws_and_takes_the_mouse_and_keys(self):
        self.folder.chmod(0o700)
        self.env = {**self.env, "XDG_RUNTIME_DIR": str(self.folder)}
        self.start(["weston", "--backend=x11-backend.so", "--use-pixman", "--shell=kiosk-shell.so", "--no-config", "--socket=nested",
                    f"--width={WIDTH}", f"--height={HEIGHT}"], env=self.env)
        self.wait_for((self.folder / "nested").exists, "weston")
        # The drivers leak, and are unloaded before they could be named in a suppression. The X11 tests look for our own leaks.
        self.begin(env={"SDL_VIDEODRIVER": "wayland", "WAYLAND_DISPLAY": "nested", "DISPLAY": "", "SDL_RENDER_DRIVER": "",
                        "SDL_FRAMEBUFFER_ACCELERATION": "1", "LSAN_OPTIONS": "detect_leaks=0"}, title="Weston")
        self.see("The shark fin")
        self.wait_for(lambda: len(self.columns_with(OUT)) > WIDTH / 2, "the wave")
        self.click("Measure", "Maximum")
        self.see("Maximum 1.01 V")
        self.press("space")
        self.see("paused")
        self.leave()
