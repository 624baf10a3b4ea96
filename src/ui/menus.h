/* The bar, its menus, and the list that a choice opens. */
#pragma once

#include "ui/state.h"

void menus_describe_bar(Ui *ui, const Canvas *canvas);
void menus_describe_open(Ui *ui, const Canvas *canvas);
void menus_describe_list(Ui *ui, const Canvas *canvas);

/* Its amount is a Menu. */
Press menus_press_title;
