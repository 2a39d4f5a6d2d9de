/* The events of an XML text, from Expat. */
#include "graphml/xml.h"

#include <expat.h>
#include <stdio.h>

/* Each handler is given the parser. Expat may call a few more of them after it is told to stop. */
static xml_reader *begin_event(XML_Parser parser)
{
    xml_reader *reader = XML_GetUserData(parser);
    reader->line = (unsigned long)XML_GetCurrentLineNumber(parser);
    return reader;
}

static void end_event(XML_Parser parser, const xml_reader *reader)
{
    if (reader->stopped)
        XML_StopParser(parser, XML_FALSE);
}

static void XMLCALL on_start(void *parser, const XML_Char *tag, const XML_Char **pairs)
{
    xml_reader *reader = begin_event(parser);
    if (!reader->stopped)
        reader->on_start(reader->context, tag, pairs);
    end_event(parser, reader);
}

static void XMLCALL on_end(void *parser, const XML_Char *tag)
{
    xml_reader *reader = begin_event(parser);
    if (!reader->stopped)
        reader->on_end(reader->context, tag);
    end_event(parser, reader);
}

static void XMLCALL on_text(void *parser, const XML_Char *text, int length)
{
    xml_reader *reader = begin_event(parser);
    if (!reader->stopped)
        reader->on_text(reader->context, text, (size_t)length);
    end_event(parser, reader);
}

static void XMLCALL on_doctype(void *parser, const XML_Char *name, const XML_Char *system_id,
                               const XML_Char *public_id, int has_internal_subset)
{
    (void)system_id;
    (void)public_id;
    xml_reader *reader = begin_event(parser);
    if (has_internal_subset)
        reader->on_declarations(reader->context, name);
    end_event(parser, reader);
}

static void XMLCALL on_skipped_entity(void *parser, const XML_Char *name, int is_parameter)
{
    (void)name;
    (void)is_parameter;
    xml_reader *reader = begin_event(parser);
    if (!reader->stopped)
        reader->on_unknown_entity(reader->context);
    end_event(parser, reader);
}

ttc_status read_xml(const char *bytes, size_t size, xml_reader *reader)
{
    XML_Parser parser = XML_ParserCreate(reader->encoding);
    if (!parser)
        return TTC_ERROR_MEMORY;
    XML_SetUserData(parser, reader);
    XML_UseParserAsHandlerArg(parser);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);

    ttc_status status = TTC_OK;
    if (XML_Parse(parser, bytes, (int)size, XML_TRUE) != XML_STATUS_OK && !reader->stopped) {
        enum XML_Error error = XML_GetErrorCode(parser);
        reader->line = (unsigned long)XML_GetCurrentLineNumber(parser);
        snprintf(reader->cause, sizeof reader->cause, "%s", XML_ErrorString(error));
        status = error == XML_ERROR_NO_MEMORY ? TTC_ERROR_MEMORY : TTC_ERROR_FORMAT;
    }
    XML_ParserFree(parser);
    return status;
}
