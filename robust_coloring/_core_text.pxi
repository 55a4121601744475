# The scanners of text files.

cdef extern from "text/scan.h" nogil:
    ctypedef struct rc_arena:
        pass
    ctypedef struct rc_text_fault:
        int error
        int64_t line, begin, end
    ctypedef struct rc_table_scan:
        const char *text
        int64_t length, begin, line, most_rows, rows, names_length
        char delimiter, mark
        int32_t columns, label_columns, number_columns
        const int32_t *slot
        int32_t *labels
        double *numbers
        int64_t *lines
        rc_arena arena
        char *names
        rc_text_fault grouped, fault
    ctypedef struct rc_dimacs_scan:
        const char *text
        int64_t length, most_edges, count, vertices, declared_edges, problem_line, loops, first_loop_line
        int32_t *edges
        rc_text_fault fault
    void rc_arena_free(rc_arena *)
    void rc_scan_table(rc_table_scan *)
    void rc_scan_dimacs(rc_dimacs_scan *)

FAULTS = ("", "memory", "long_line", "open_quote", "not_a_number", "extra_cell", "mixed_marks",
          "no_problem_line", "bad_problem_line", "bad_edge", "vertex_range", "unknown_line")


cdef tuple describe(rc_text_fault fault):
    return FAULTS[<int>fault.error], fault.line, fault.begin, fault.end


def scan_table(bytes text, int64_t begin, int64_t line, str delimiter, const int32_t[::1] slot,
               int32_t[:, ::1] labels, double[:, ::1] numbers, int64_t[::1] lines):
    cdef rc_table_scan scan
    memset(&scan, 0, sizeof(scan))
    scan.text = text
    scan.length, scan.begin, scan.line, scan.delimiter = len(text), begin, line, ord(delimiter)
    scan.columns, scan.slot, scan.most_rows = <int32_t>slot.shape[0], &slot[0], lines.shape[0]
    scan.label_columns, scan.number_columns = <int32_t>labels.shape[1], <int32_t>numbers.shape[1]
    scan.labels, scan.numbers, scan.lines = &labels[0, 0], &numbers[0, 0], &lines[0]
    with nogil:
        rc_scan_table(&scan)
    try:
        names = scan.names[:scan.names_length] if scan.names_length else b""
    finally:
        rc_arena_free(&scan.arena)
    return scan.rows, names, scan.begin, scan.line, chr(scan.mark), describe(scan.grouped), describe(scan.fault)


def scan_dimacs(bytes text, int32_t[:, ::1] edges):
    cdef rc_dimacs_scan scan
    memset(&scan, 0, sizeof(scan))
    scan.text = text
    scan.length, scan.most_edges, scan.edges = len(text), edges.shape[0], &edges[0, 0]
    with nogil:
        rc_scan_dimacs(&scan)
    return (scan.count, scan.vertices, scan.declared_edges, scan.problem_line, scan.loops, scan.first_loop_line,
            describe(scan.fault))
