/* Recognising the formats that the readers do not take, so that each is refused by its name. */
#ifndef TTMI_FOREIGN_H
#define TTMI_FOREIGN_H

#include <ttcross/ttcross.h>

/* An error if the bytes of the file `name` start with the signature of a binary format. */
ttc_status ttmi_refuse_foreign_bytes(const char *name, const uint8_t *bytes, size_t size);

/* An error if its decoded text is in a language other than that of tables, such as GML or JSON. */
ttc_status ttmi_refuse_foreign_text(const char *name, const char *text);

#endif
