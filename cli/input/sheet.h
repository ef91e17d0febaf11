/* A small table of numbers, from a CSV file as a program, a person or a spreadsheet wrote it: in
 * any encoding that text_decode knows, parted by commas, semicolons or tabs, with quoted cells,
 * decimal commas, titles, comments, and empty rows and columns. */
#ifndef CLI_INPUT_SHEET_H
#define CLI_INPUT_SHEET_H

#include "support/error.h"

#define SHEET_MAX_ROWS 100000U
#define SHEET_MAX_COLUMNS 1024U

struct sheet;

/* The data start at the first row with `least_numbers` numbers in it. The rows above are titles
 * and headings, and there may be none. A file without such a row is refused. */
struct sheet *sheet_read(const char *path, unsigned least_numbers, GError **error);
void sheet_free(struct sheet *sheet);

/* Rows and columns count from 0. Rows without any number, such as a note below the table, and
 * columns without any data do not count. */
unsigned sheet_rows(const struct sheet *sheet);
unsigned sheet_columns(const struct sheet *sheet);

/* Where a row is in the file, for a message. */
unsigned sheet_line(const struct sheet *sheet, unsigned row);

/* Text without quotes or the space around it; empty where the file has none. */
const char *sheet_cell(const struct sheet *sheet, unsigned row, unsigned column);
const char *sheet_heading(const struct sheet *sheet, unsigned column);

/* How many columns have this name in a row above the data; `column` takes the first. Only letters
 * and digits count, in any case, and a unit in brackets may follow. */
unsigned sheet_find_column(const struct sheet *sheet, const char *name, unsigned *column);

/* A number from `least` to `most`. The error names the file, the line, the column and the cell. */
bool sheet_number(const struct sheet *sheet, unsigned row, unsigned column, double least,
                  double most, double *value, GError **error);

#endif
