#include <string.h>

#include "scan.h"

#define HUGE_COUNT INT64_C(100000000000000000)

typedef struct {
    const char *at, *end;
} words;

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a';
}

static words next_word(words *line) {
    while (line->at < line->end && is_blank(*line->at))
        line->at++;
    words word = {line->at, line->at};
    while (line->at < line->end && !is_blank(*line->at))
        word.end = ++line->at;
    return word;
}

/* -1 if the next word is not a count. */
static int64_t next_count(words *line) {
    words word = next_word(line);
    int64_t count = word.at < word.end ? 0 : -1;
    for (; word.at < word.end; word.at++) {
        if (*word.at < '0' || *word.at > '9')
            return -1;
        count = RC_MIN(10 * count + (*word.at - '0'), HUGE_COUNT);
    }
    return count;
}

static bool spells(words word, const char *lower_case) {
    for (; word.at < word.end && *lower_case; word.at++, lower_case++)
        if ((*word.at | 32) != *lower_case)
            return false;
    return word.at == word.end && !*lower_case;
}

static rc_text_error read_problem(rc_dimacs_scan *scan, words line, int64_t number) {
    if (scan->problem_line)
        return RC_TEXT_BAD_PROBLEM_LINE;
    words kind = next_word(&line);
    scan->vertices = next_count(&line);
    words rest = line;
    words edges = next_word(&rest);
    scan->declared_edges = next_count(&line);
    bool known = spells(kind, "edge") || spells(kind, "edges") || spells(kind, "col");
    if (!known || scan->vertices < 0 || (scan->declared_edges < 0 && edges.at < edges.end))
        return RC_TEXT_BAD_PROBLEM_LINE;
    scan->problem_line = number;
    return RC_TEXT_OK;
}

static rc_text_error read_edge(rc_dimacs_scan *scan, words line, int64_t number) {
    int64_t u = next_count(&line), v = next_count(&line), last = RC_MIN(scan->vertices, INT32_MAX);
    if (!scan->problem_line)
        return RC_TEXT_NO_PROBLEM_LINE;
    if (u < 0 || v < 0 || scan->count == scan->most_edges)
        return RC_TEXT_BAD_EDGE;
    if (u < 1 || v < 1 || u > last || v > last)
        return RC_TEXT_VERTEX_RANGE;
    if (u == v) {
        scan->first_loop_line = scan->loops++ ? scan->first_loop_line : number;
        return RC_TEXT_OK;
    }
    scan->edges[2 * scan->count] = (int32_t)(u - 1);
    scan->edges[2 * scan->count++ + 1] = (int32_t)(v - 1);
    return RC_TEXT_OK;
}

static rc_text_error read_line(rc_dimacs_scan *scan, words line, int64_t number) {
    if (line.end - line.at > RC_LONGEST_LINE)
        return RC_TEXT_LONG_LINE;
    words kind = next_word(&line);
    if (spells(kind, "e"))
        return read_edge(scan, line, number);
    if (spells(kind, "p"))
        return read_problem(scan, line, number);
    bool comment = kind.at == kind.end || (*kind.at | 32) == 'c' || *kind.at == '#' || *kind.at == '%';
    bool about_vertices = spells(kind, "n") || spells(kind, "v") || spells(kind, "d") || spells(kind, "x");
    return comment || about_vertices ? RC_TEXT_OK : RC_TEXT_UNKNOWN_LINE;
}

void rc_scan_dimacs(rc_dimacs_scan *scan) {
    const char *at = scan->text, *end = at + scan->length;
    for (int64_t number = 1; at < end && !scan->fault.error; number++) {
        words line = {at, at};
        while (line.end < end && *line.end != '\n' && *line.end != '\r')
            line.end++;
        scan->fault =
            (rc_text_fault){read_line(scan, line, number), number, at - scan->text, line.end - scan->text};
        at = line.end;
        if (at < end && *at++ == '\r' && at < end && *at == '\n')
            at++;
    }
    if (!scan->fault.error && !scan->problem_line)
        scan->fault.error = RC_TEXT_NO_PROBLEM_LINE;
}
