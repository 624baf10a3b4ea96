#include "scope/views/page.h"

typedef struct {
    View view;
    const char *title;
    Page page;
} PageView;

static bool describe(View *view, UNUSED const Display *display, Scene *scene)
{
    scene->title = ((PageView *)view)->title;
    scene->page = ((PageView *)view)->page;
    return true;
}

static void page_view_free(View *view)
{
    free(view);
}

View *page_view_open(const char *title, Page page)
{
    static const ViewKind kind = {.describe = describe, .free = page_view_free};
    PageView *view = NEW(PageView);
    *view = (PageView){view_of_record(&kind, (Range){0, 1}), title, page};
    return &view->view;
}
