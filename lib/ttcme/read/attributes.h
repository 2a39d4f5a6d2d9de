/* Reading a link's attributes, which NetworkX writes as a Python dictionary: {'weight': 2.0}. */
#ifndef TTMI_ATTRIBUTES_H
#define TTMI_ATTRIBUTES_H

#include "read/cells.h"

/* Whether the text starts as such a dictionary does. */
bool ttmi_is_attributes(const char *text);

/* Copies the value of an attribute, which is "" if there is none. */
void ttmi_find_attribute(const char *attributes, const char *key, char value[TTMI_WORD_SIZE]);

#endif
