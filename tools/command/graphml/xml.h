/* The events of an XML text. The command gets them from Expat, in expat.c, and the Python package
 * from the interpreter's own copy of Expat. */
#ifndef TTCME_COMMAND_XML_H
#define TTCME_COMMAND_XML_H

#include <stdbool.h>
#include <ttcross/ttcross.h>

/* Room for a message such as "not well-formed (invalid token)". */
enum { XML_CAUSE_SIZE = 100 };

typedef struct {
    /* The caller sets these. `pairs` has the name and the value of each attribute, then NULL. */
    void (*on_start)(void *context, const char *tag, const char **pairs);
    void (*on_end)(void *context, const char *tag);
    void (*on_text)(void *context, const char *text, size_t length);
    void (*on_declarations)(void *context, const char *doctype); /* It must stop the reading. */
    void (*on_unknown_entity)(void *context);
    void *context;
    const char *encoding; /* NULL to go by the text's declaration */

    bool stopped;               /* A handler sets this, and is then not called again. */
    unsigned long line;         /* of the event, or of the error */
    char cause[XML_CAUSE_SIZE]; /* of TTC_ERROR_FORMAT */
} xml_reader;

/* Calls the handlers until the text ends or they stop it. It returns TTC_ERROR_FORMAT if the text
 * is not XML, or TTC_ERROR_MEMORY, and sets no message. */
ttc_status read_xml(const char *bytes, size_t size, xml_reader *reader);

#endif
