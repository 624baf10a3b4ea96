/* What opens each dialog. Each is a file of its own. */
#pragma once

#include "app/workspace_save.h"
#include "ui/form.h"

/* chooser.c */
void chooser_open(Ui *ui, FileWish wish, const char *name);
void chooser_free(Chooser *chooser);
bool chooser_is_open(const Ui *ui);
void chooser_go_back(Ui *ui);

/* files.c. The amount is a SaveKind. */
Press files_open, files_save_as, files_save_at_once;
extern const Dialog unsaved_dialog, comparison_dock;

Press gallery_open, overview_open, deck_open, deck_add_screen, deck_present;
Press comparison_open, circuit_open, design_open, sketch_open;

/* These are called every frame. */
void design_follow(Ui *ui, bool is_new_document);
void sketch_follow(Ui *ui, bool is_new_document);
void comparison_follow(Ui *ui, bool is_new_document);
