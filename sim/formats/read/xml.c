#include "formats/read/xml.h"

/* Workbooks nest about ten deep, and their longest tags have a few kilobytes. */
enum { DEPTH_LIMIT = 64, TAG_LIMIT = 1 << 20, FEED_SIZE = 1 << 16 };

static const char *without_prefix(const char *name)
{
    for (const char *at = name; *at; at++)
        if (*at == ':')
            return at + 1;
    return name;
}

void xml_refuse(Xml *xml, const char *why)
{
    if (!xml->refusal)
        xml->refusal = why;
    XML_StopParser(xml->parser, false);
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(without_prefix(attributes[0]), name) == 0)
            return attributes[1];
    return "";
}

static void on_open(void *context, const char *name, const char **attributes)
{
    Xml *xml = context;
    xml->unreported = 0;
    if (++xml->depth > DEPTH_LIMIT)
        xml_refuse(xml, "its XML nests too deeply");
    else if (xml->handlers.open)
        xml->handlers.open(xml, without_prefix(name), attributes);
}

static void on_close(void *context, const char *name)
{
    Xml *xml = context;
    xml->depth--;
    if (xml->handlers.close && !xml->refusal)
        xml->handlers.close(xml, without_prefix(name));
}

static void on_text(void *context, const char *text, int length)
{
    Xml *xml = context;
    xml->unreported = 0;
    if (xml->handlers.text && !xml->refusal)
        xml->handlers.text(xml, (Slice){text, text + length});
}

static void on_document_type(void *context, UNUSED const char *name, UNUSED const char *system,
                             UNUSED const char *public, UNUSED int has_subset)
{
    xml_refuse(context, "its XML has a DOCTYPE, which could define entities and is not read");
}

void xml_begin(Xml *xml, XmlHandlers handlers, void *context)
{
    *xml = (Xml){handlers, context, .parser = XML_ParserCreate(NULL)};
    if (!xml->parser)
        memory_exhausted();
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, on_open, on_close);
    XML_SetCharacterDataHandler(xml->parser, on_text);
    XML_SetStartDoctypeDeclHandler(xml->parser, on_document_type);
}

void xml_end(Xml *xml)
{
    XML_ParserFree(xml->parser);
}

bool xml_feed(Xml *xml, Slice bytes, Error *error)
{
    do {
        const size_t size = fewer(slice_length(bytes), FEED_SIZE);
        if ((xml->unreported += size) > TAG_LIMIT)
            xml->refusal = "its XML has a tag of over 1 MiB";
        if (xml->refusal ||
            XML_Parse(xml->parser, bytes.at, (int)size, size == 0) != XML_STATUS_OK) {
            if (xml->refusal)
                return FAIL(error, "%s; save it again from its own program, or as CSV",
                            xml->refusal);
            return FAIL(error, "its XML is damaged or cut short (%s); copy or save it again",
                        XML_ErrorString(XML_GetErrorCode(xml->parser)));
        }
        bytes.at += size;
    } while (!slice_is_empty(bytes));
    return true;
}
