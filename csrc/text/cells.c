#include <math.h>
#include <string.h>

#include "names.h"
#include "number.h"
#include "scan.h"

enum { BATCH = 32 }; /* labels that are looked up together, so that their cache misses overlap */

typedef struct {
    const char *text;
    size_t length;
} cell;

typedef struct {
    rc_table_scan *scan;
    const char *at, *end, *cell_begin;
    int64_t line, record_line;
    rc_names names;
    rc_arena arena;
    char *unquoted;
    bool mark_is_sure;
    cell waiting[BATCH];
    int32_t *destination[BATCH], waiting_count;
} cursor;

static bool fail(cursor *self, rc_text_error error) {
    const char *text = self->scan->text;
    self->scan->fault = (rc_text_fault){error, self->record_line, self->cell_begin - text, self->at - text};
    return false;
}

static bool at_line_end(const cursor *self) {
    return self->at == self->end || *self->at == '\n' || *self->at == '\r';
}

/* The length of the blank at `at`: a space, a tab or a no-break space. */
static size_t blank_at(const char *at, const char *end) {
    if (at < end && (*at == ' ' || *at == '\t'))
        return 1;
    return end - at >= 2 && at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static void skip_blanks(cursor *self) {
    char delimiter = self->scan->delimiter;
    for (size_t blank;
         (blank = blank_at(self->at, self->end)) && (delimiter == ' ' || *self->at != delimiter);)
        self->at += blank;
}

static bool at_cell_end(const cursor *self) {
    char delimiter = self->scan->delimiter;
    return at_line_end(self) || *self->at == delimiter || (delimiter == ' ' && *self->at == '\t');
}

static bool read_quoted(cursor *self, cell *found) {
    if (!self->unquoted)
        self->unquoted = RC_NEW(&self->arena, char, RC_MIN(self->scan->length, RC_LONGEST_LINE));
    if (!self->unquoted)
        return fail(self, RC_TEXT_MEMORY);
    size_t length = 0;
    for (self->at++;; self->at++) {
        if (self->at == self->end || length == RC_LONGEST_LINE)
            return fail(self, RC_TEXT_OPEN_QUOTE);
        if (*self->at == '"' && (++self->at == self->end || *self->at != '"'))
            break;
        if (*self->at == '\r' || (*self->at == '\n' && self->at[-1] != '\r'))
            self->line++;
        self->unquoted[length++] = *self->at;
    }
    *found = (cell){self->unquoted, length};
    if (self->scan->delimiter != ' ')
        skip_blanks(self);
    return at_cell_end(self) || fail(self, RC_TEXT_OPEN_QUOTE);
}

static cell trimmed(cell found) {
    const char *begin = found.text, *end = begin + found.length;
    for (size_t blank; (blank = blank_at(begin, end));)
        begin += blank;
    while (end > begin) {
        if (blank_at(end - 1, end))
            end--;
        else if (end - begin >= 2 && blank_at(end - 2, end) == 2)
            end -= 2;
        else
            break;
    }
    return (cell){begin, (size_t)(end - begin)};
}

static bool read_cell(cursor *self, cell *found) {
    skip_blanks(self);
    self->cell_begin = self->at;
    if (self->at < self->end && *self->at == '"') {
        if (!read_quoted(self, found))
            return false;
    } else {
        const char *at = self->at, *end = self->end, delimiter = self->scan->delimiter;
        do { /* past what cannot end a cell, in a loop that keeps to registers */
            while (at < end && (unsigned char)*at > '\r' && *at != delimiter)
                at++;
            self->at = at;
        } while (!at_cell_end(self) && ++at);
        *found = (cell){self->cell_begin, (size_t)(self->at - self->cell_begin)};
    }
    *found = trimmed(*found);
    return true;
}

static bool store_number(cursor *self, cell found, double *value) {
    rc_table_scan *scan = self->scan;
    rc_number number;
    if (!rc_parse_number(found.text, found.length, &number))
        return fail(self, RC_TEXT_NOT_A_NUMBER);
    if (number.mark && scan->mark && number.mark != scan->mark)
        return fail(self, RC_TEXT_MIXED_MARKS);
    if (number.mark && !scan->mark && number.grouped)
        scan->grouped =
            (rc_text_fault){0, self->record_line, self->cell_begin - scan->text, self->at - scan->text};
    if (number.mark) {
        scan->mark = number.mark;
        self->mark_is_sure |= !number.grouped || number.percent;
    }
    *value = number.value;
    return true;
}

static bool number_labels(cursor *self) {
    int32_t count = self->waiting_count;
    self->waiting_count = 0;
    for (int32_t i = 0; i < count; i++) {
        *self->destination[i] = rc_name_index(&self->names, self->waiting[i].text, self->waiting[i].length);
        if (*self->destination[i] < 0)
            return fail(self, RC_TEXT_MEMORY);
    }
    return true;
}

static bool store(cursor *self, cell found, int64_t column) {
    rc_table_scan *scan = self->scan;
    if (column >= scan->columns)
        return fail(self, RC_TEXT_EXTRA_CELL);
    int32_t slot = scan->slot[column];
    if (slot < 0)
        return store_number(self, found, scan->numbers + scan->rows * scan->number_columns - slot - 1);
    if (slot == 0)
        return true;
    rc_expect_name(&self->names, found.text, found.length);
    self->waiting[self->waiting_count] = found;
    self->destination[self->waiting_count++] = scan->labels + scan->rows * scan->label_columns + slot - 1;
    /* The next quoted cell would overwrite this one. */
    return (self->waiting_count < BATCH && *self->cell_begin != '"') || number_labels(self);
}

static bool read_record(cursor *self) {
    rc_table_scan *scan = self->scan;
    const char *begin = self->at;
    bool any = false;
    scan->lines[scan->rows] = self->record_line = self->line;
    for (int32_t i = 0; i < scan->label_columns; i++)
        scan->labels[scan->rows * scan->label_columns + i] = -1;
    for (int32_t i = 0; i < scan->number_columns; i++)
        scan->numbers[scan->rows * scan->number_columns + i] = NAN;
    for (int64_t column = 0;; column++, self->at++) {
        cell found = {0};
        if (!read_cell(self, &found))
            return false;
        if (self->at - begin > RC_LONGEST_LINE)
            return fail(self, RC_TEXT_LONG_LINE);
        if (found.length && !store(self, found, column))
            return false;
        any |= found.length > 0;
        if (at_line_end(self))
            break;
    }
    if (self->at < self->end && *self->at++ == '\r' && self->at < self->end && *self->at == '\n')
        self->at++;
    self->line++;
    scan->rows += any;
    return true;
}

void rc_scan_table(rc_table_scan *scan) {
    cursor self = {
        .scan = scan, .at = scan->text + scan->begin, .end = scan->text + scan->length, .line = scan->line};
    /* The salt differs between runs, so no file can be made to collide; indexes do not depend on it. */
    self.names = (rc_names){.arena = &scan->arena, .salt = (uint64_t)(uintptr_t)&self};
    while (self.at < self.end && scan->rows < scan->most_rows && read_record(&self))
        continue;
    if (!scan->fault.error)
        number_labels(&self);
    if (self.mark_is_sure)
        scan->grouped.line = 0;
    scan->begin = self.at - scan->text;
    scan->line = self.line;
    scan->names = self.names.text;
    scan->names_length = (int64_t)self.names.text_length;
    rc_arena_free(&self.names.own);
    rc_arena_free(&self.arena);
}
