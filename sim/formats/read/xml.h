/* XML as a stream of events, through expat. Memory is bounded: a document type, which could define
 * entities, is refused, and so are very deep nesting and very long tags. */
#pragma once

#include <expat.h>

#include "base/error.h"
#include "base/text.h"

typedef struct Xml Xml;

/* Names come without their namespace prefix. Any of these may be NULL. */
typedef struct {
    void (*open)(Xml *xml, const char *name, const char **attributes);
    void (*close)(Xml *xml, const char *name);
    void (*text)(Xml *xml, Slice text);
} XmlHandlers;

/* It stays where it is made. */
struct Xml {
    XmlHandlers handlers;
    void *context;
    XML_Parser parser;
    size_t depth;
    size_t unreported;   /* bytes fed since the last event */
    const char *refusal; /* why it was stopped; or NULL */
};

void xml_begin(Xml *xml, XmlHandlers handlers, void *context);
void xml_end(Xml *xml);

/* Parses the next bytes, calling the handlers. No bytes mark the end of the document. */
bool xml_feed(Xml *xml, Slice bytes, Error *error);

/* For a handler: makes xml_feed fail with this message, which must be a constant. */
void xml_refuse(Xml *xml, const char *why);

/* The attribute of that name, whatever its prefix; or "". */
const char *xml_attribute(const char **attributes, const char *name);
