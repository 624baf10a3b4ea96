"""The folder in which sketches are compiled, and the programs that compile them."""
import fcntl
import os
import signal
import subprocess
import time

from support import NO_DISPLAY, PROGRAM, FirmwareTest, about_linux

SKETCH = "void setup() { analogWrite(9, 51); }\nvoid loop() {}\n"


@about_linux
class Cache(FirmwareTest):
    def test_a_library_that_is_replaced_by_an_older_file(self):
        (self.folder / "libraries/Level").mkdir(parents=True)
        self.write("libraries/Level/Level.h", "int level();\n")
        self.write("a.ino", "#include <Level.h>\nvoid setup() { analogWrite(9, level()); }\nvoid loop() {}\n")
        for level in (51, 85):
            os.utime(self.folder / self.write("libraries/Level/Level.cpp", f"int level() {{ return {level}; }}\n"), (1e9, 1e9))
            self.near(self.report("run", "a.ino")["pwm"]["duty"], level / 255, 1e-4)

    def test_a_lock_that_is_never_let_go(self):
        (self.folder / "sharkfin").mkdir()
        with open(self.folder / "sharkfin/lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            report = self.report("run", self.write("a.ino", SKETCH), env={"XDG_CACHE_HOME": str(self.folder)})
        self.near(report["pwm"]["duty"], 0.2, 1e-4)

    def test_the_builder_ends_however_the_program_does(self):
        """A stand-in for the builder starts a child, and both hold a pipe open for as long as they live."""
        os.mkfifo(self.folder / "alive")
        (self.folder / self.write("arduino-cli", "#!/bin/sh\nexec 3>alive\nsleep 100 &\necho >&3\nwait\n")).chmod(0o755)
        env = {**NO_DISPLAY, "PATH": f"{self.folder}:{os.environ['PATH']}", "XDG_CACHE_HOME": str(self.folder)}
        for number in (signal.SIGINT, signal.SIGKILL, signal.SIGQUIT):
            with self.subTest(number), subprocess.Popen([PROGRAM, "run", self.write("a.ino", SKETCH)], cwd=self.folder, env=env,
                                                        stderr=subprocess.DEVNULL,
                                                        preexec_fn=lambda: signal.signal(signal.SIGQUIT, signal.SIG_DFL)) as program:
                with open(self.folder / "alive") as alive:
                    alive.readline()
                    program.send_signal(number)
                    began = time.monotonic()
                    alive.read()
                self.assertLess(time.monotonic() - began, 90)  # so the child did not sleep to its end
