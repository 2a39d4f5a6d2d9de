/* Refusing a cell that is no known state, with the remedy that its column suggests. */
#ifndef TTMI_UNKNOWN_CODE_H
#define TTMI_UNKNOWN_CODE_H

#include "read/layout.h"

ttc_status ttmi_refuse_unknown_code(const ttmi_file_layout *layout, size_t row, size_t column);

#endif
