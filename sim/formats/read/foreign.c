#include "formats/read/foreign.h"

#include "base/path.h"

#define PICTURE "a picture, which holds no samples; on the scope, save the waveform as CSV"
#define WORKBOOK "a workbook in a format that is not read; open it and save it as .xlsx or CSV"
#define TEKTRONIX \
    "a Tektronix .wfm file; in Save Waveform choose a spreadsheet file (.csv), or .isf"
#define RIGOL "a Rigol .wfm file; on the scope choose Storage, and CSV or .bin as the type"
#define WAVEFORM "a scope's own binary waveform; save or convert it as CSV"
#define FIRMWARE \
    "firmware, not a capture; sharkfin run, or a source of \"type\": \"firmware\", runs it"

typedef struct {
    const char *mark, *what;
} Signature;

static const Signature openings[] = {
    {"\x89PNG", PICTURE},
    {"\xff\xd8\xff", PICTURE},
    {"GIF8", PICTURE},
    {"II*", PICTURE},
    {"%PDF-", "a PDF document; save the waveform's samples as CSV"},
    {"\xd0\xcf\x11\xe0",
     "an Excel 97 workbook (.xls), or one with a password; save it as a plain .xlsx or CSV"},
    {"\x1f\x8b", "compressed with gzip; unpack it first"},
    {"<SALEAE>", "Saleae's binary export; choose File, Export Data, CSV"},
    {"MATLAB 5", "a MATLAB file; write the samples out with writematrix, as CSV"},
    {"\x89HDF", "an HDF5 file; save the waveform as CSV"},
    {"TDMS", "a LabVIEW TDMS file; write it as text (.lvm)"},
    {"RIFF", "a sound or video file; save the waveform's samples as CSV"},
    {"\x7f"
     "ELF",
     FIRMWARE},
    {":10000000", FIRMWARE},
    {"{\\rtf", "rich text; save it as plain text"},
    {"<?xml", "an XML project or document; open it in its own program, and export CSV"},
    {"<!DOCTYPE", "a web page; download the raw file itself"},
    {"<html", "a web page; download the raw file itself"},
    {"<svg", PICTURE},
};

/* These are too short to go by, unless the file is binary. */
static const Signature binary_openings[] = {
    {"BM", PICTURE},
    {"\xa5\xa5", RIGOL},
    {"\xa1\xa5", RIGOL},
    {"\x01\xff\xff\xff", RIGOL},
    {"\x0f\x0f:WFM#", TEKTRONIX},
    {"\xf0\xf0:WFM#", TEKTRONIX},
    {"SPB", "an OWON .bin file; save the wave as CSV, on the scope or in OWON's PC software"},
};

static const Signature contents[] = {
    {"\"source\":", "a scenario with other text before its first {; remove that text"},
    {"\"scenario\":", "a deck with other text before its first [ or {; remove that text"},
    {"void setup(", FIRMWARE},
};

static const Signature archives[] = {
    {"word/", "a Word document; copy its table into a spreadsheet, and save that"},
    {"Index/Document.iwa", WORKBOOK},
    {"xl/", WORKBOOK},
    {"opendocument", WORKBOOK},
    {"meta.json", "a Saleae session; choose File, Export Data, CSV"},
    {"digital-0.bin", "a Saleae session; choose File, Export Data, CSV"},
};

static const char *find_within(Slice head, const Signature *signatures, size_t count)
{
    head.end = head.at + fewer(slice_length(head), 4096);
    for (size_t i = 0; i < count; i++)
        if (slice_find(head, signatures[i].mark))
            return signatures[i].what;
    return NULL;
}

static const char *identify(const Input *input)
{
    const Slice head = input->unread;
    if (slice_is_empty(slice_trim(head)))
        return "empty; save it again";
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (slice_starts(head, openings[i].mark))
            return openings[i].what;
    const char *what = find_within(head, contents, COUNT_OF(contents));
    if (what || !input->binary)
        return what;
    for (size_t i = 0; i < COUNT_OF(binary_openings); i++)
        if (slice_starts(head, binary_openings[i].mark))
            return binary_openings[i].what;
    /* Most makers' own formats have no mark to know them by, so here the name is worth a guess. */
    const char *ending = path_extension(input->name);
    if (slice_is(slice_of(ending), ".wfm") && slice_starts(head, "\x02"))
        return RIGOL;
    return *ending && slice_find(slice_of(".wfm.bin.trc.isf.lsf.psdata.dat.trf."),
                                 label_format("%s.", ending).text)
               ? WAVEFORM
               : "a binary file, such as a scope's own waveform format; save or convert it as CSV";
}

bool foreign_explain(const Input *input, Error *error)
{
    const char *what = identify(input);
    if (what)
        error_set(error, "this is %s", what);
    return what != NULL;
}

void foreign_explain_archive(Slice head, Error *error)
{
    const char *what = find_within(head, archives, COUNT_OF(archives));
    error_set(error, "this is %s",
              what ? what : "a ZIP archive, but no workbook or sigrok session; unpack it first");
}
