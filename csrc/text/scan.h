/* Splits UTF-8 text into records and cells. Not part of the public interface.
 *
 * Lines end in LF, CRLF or CR. Cells are trimmed; a quoted one may hold anything, with "" for a quote.
 * Records with no text in any cell are skipped. */
#ifndef RC_SCAN_H
#define RC_SCAN_H

#include <stdbool.h>
#include <stdint.h>

#include "../base/arena.h"

#define RC_LONGEST_LINE (1 << 24)

typedef enum {
    RC_TEXT_OK,
    RC_TEXT_MEMORY,
    RC_TEXT_LONG_LINE,
    RC_TEXT_OPEN_QUOTE,
    RC_TEXT_NOT_A_NUMBER,
    RC_TEXT_EXTRA_CELL,
    RC_TEXT_MIXED_MARKS,
    RC_TEXT_NO_PROBLEM_LINE,
    RC_TEXT_BAD_PROBLEM_LINE,
    RC_TEXT_BAD_EDGE,
    RC_TEXT_VERTEX_RANGE,
    RC_TEXT_UNKNOWN_LINE
} rc_text_error;

/* Where a reader stopped: the offending text is text[begin .. end - 1]. */
typedef struct {
    rc_text_error error;
    int64_t line, begin, end;
} rc_text_fault;

typedef struct {
    const char *text;
    int64_t length, begin; /* reading starts at `begin`, which is on line `line` */
    int64_t line;
    char delimiter; /* a space stands for any run of blanks */
    int32_t columns;
    const int32_t *slot; /* by column: 0 skips it, i > 0 is label column i - 1, i < 0 number column -i - 1 */
    int32_t label_columns, number_columns;
    int64_t most_rows;
    /* Results, with room for `most_rows`. */
    int32_t *labels; /* a row each: indexes into `names`, or -1 where the cell is empty */
    double *numbers; /* a row each: NaN where the cell is empty */
    int64_t *lines;
    int64_t rows;
    rc_arena arena; /* holds `names`; the caller frees it */
    char *names;    /* each distinct label, in order of appearance, ended by a 0 byte */
    int64_t names_length;
    rc_text_fault grouped; /* the first number like 1,234, if nothing else shows what its mark means */
    char mark;
    rc_text_fault fault;
} rc_table_scan;

void rc_scan_table(rc_table_scan *scan);

typedef struct {
    const char *text;
    int64_t length, most_edges;
    /* Results. */
    int32_t *edges; /* room for `most_edges` pairs, counted from 0 */
    int64_t count, vertices, declared_edges, problem_line;
    int64_t loops, first_loop_line;
    rc_text_fault fault;
} rc_dimacs_scan;

void rc_scan_dimacs(rc_dimacs_scan *scan);

#endif
