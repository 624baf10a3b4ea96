import json
import shutil
import subprocess

from support import FIN, ProgramTest, needs, needs_firmware

needs_pdftotext = needs(shutil.which("pdftotext"), "pdftotext")


class Deck(ProgramTest):
    def deck(self, slides, name="deck.json"):
        return self.write(name, json.dumps(slides, indent=1))

    def pages(self, deck, *more):
        self.sharkfin("run", deck, "-o", "handout.pdf", *more)
        text = subprocess.run(["pdftotext", "-layout", "handout.pdf", "-"], cwd=self.folder, capture_output=True,
                              encoding="utf-8", check=True).stdout
        return text.split("\f")[:-1]

    @needs_pdftotext
    def test_each_slide_gets_a_page_with_its_own_changes(self):
        (self.folder / "talk").mkdir()
        self.write("talk/mine.json", {**FIN, "title": "Beside the deck"})
        self.sharkfin("run", "half-duty", "-o", "talk/half.vcd")
        pages = self.pages(self.deck([
            "mine.json",
            {"scenario": "shark-fin", "title": "<Half> & more", "caption": "Said aloud", "set": {"source.duty": "50%"}},
            {**FIN, "title": "Written out", "load": "10k"},
            {"scenario": FIN, "set": {"source": {"type": "trace", "file": "half.vcd"}, "filter.c": "1u"}},
            {"scenario": "shark-fin", "capture": "synthetic-capture"},
            "half.vcd",
        ], "talk/deck.json"))
        wanted = [("Beside the deck", "781 mV", "1/6"), ("<Half> & more", "Said aloud", "2.50 V"),
                  ("Written out", "391 mV"), ("10.0 ms", "50.0 %"), ("agrees",), ("half.vcd", "6/6")]
        self.assertEqual(len(pages), len(wanted))
        for page, parts in zip(pages, wanted):
            for part in parts:
                self.assertIn(part.replace(" ", ""), page.replace(" ", ""))
        [page] = self.pages("talk/deck.json", "--slide", 2)
        self.assertIn("Said aloud", page)

    @needs_pdftotext
    @needs_firmware
    def test_the_lecture_runs_from_an_led_to_the_song(self):
        done = self.sharkfin("run", "lecture", "--json")
        self.assertEqual(done.stderr, "")
        titles = [slide["title"] for slide in json.loads(done.stdout)["slides"]]
        pages = self.pages("lecture")
        self.assertEqual(len(pages), 12)
        for title, page in zip(titles, pages):
            self.assertIn(title, page)
        self.assertIn("LED", pages[0])
        self.assertIn("song", pages[-1])

    def test_the_whole_deck_is_checked_before_the_window_opens(self):
        for slides, saying in (
            (["shark-fin", "shark-fni"], ["deck.json:3: slide 2", '"shark-fin"']),
            (["shark-fin", {"scenario": "led", "set": {"source.duty": 25}}], ["slide 2", "source.duty", "25%"]),
            ([{"scenario": "led", "titel": "x"}], ["deck.json:4", '"title"']),
            ([{"scenario": "led", "set": ["x"]}], ["set", "source.duty"]),
            ([{"title": "x"}], ["scenario", "shark-fin"]),
            ([{"scenario": "led", "capture": "gone.csv"}], ["slide 1", "gone.csv"]),
            ([{"scenario": "synthetic-capture", "set": {"load": 1}}], ["is a capture"]),
            (["deck.json"], ["slide 1", "this is a deck"]),
            (["-"], ["name a file"]),
            ([], ["deck.json"]),
            (["led"] * 201, ["limit is 200"]),
            ({"version": 2, "slides": ["led"], "new": 1}, ["deck is version 2"]),
        ):
            with self.subTest(saying):
                self.refused(self.deck(slides), saying=saying)

    def test_what_makes_no_sense_for_a_deck_is_refused(self):
        self.write("mine.json", FIN)
        (self.folder / "mine.pdf").symlink_to("mine.json")
        deck = self.deck(["shark-fin", "mine.json"])
        self.refused("run", deck, "--duty", "5%", saying='"set"')
        self.refused("run", deck, "-o", "all.png", saying=["only a .pdf", "--slide"])
        self.refused("run", deck, "-o", "mine.pdf", saying="an input")
        self.refused("run", deck, "--slide", 3, saying="only 2")
        self.refused("run", "shark-fin", "--slide", 1, saying="not one")
        self.refused("sweep", deck, "source.duty=0:1:3", saying="this is a deck")
        self.refused("compare", deck, "synthetic-capture", saying="this is a deck")


class Pages(ProgramTest):
    @needs(shutil.which("pdftotext"), "pdftotext")
    def test_text_a_picture_and_notes_reach_the_handout(self):
        self.sharkfin("run", "shark-fin", "-o", "fin.png")
        deck = [{"title": "Welcome", "text": "One\nTwo", "picture": "fin.png"}, {"scenario": "led", "notes": "Ask who sees it flicker."}]
        self.sharkfin("run", self.write("d.json", {"slides": deck}), "-o", "d.pdf")
        pages = subprocess.run(["pdftotext", self.folder / "d.pdf", "-"], capture_output=True, text=True).stdout.split("\f")
        self.assertIn("Two", pages[0])
        self.assertIn("Ask who sees it flicker.", pages[1])
        self.refused("run", self.write("d.json", '[{"picture": "d.pdf"}]'), saying=("slide 1", "PNG"))
        self.refused("run", self.write("d.json", '[{"text": "a", "scenario": "led"}]'), saying="two slides")
