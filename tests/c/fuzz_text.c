/* Mutates small files and feeds them to both scanners. It is seeded; the argument is the number of runs.
 * LLVMFuzzerTestOneInput also serves libFuzzer: build with -DLIBFUZZER -fsanitize=fuzzer. */
#include "../../csrc/text/number.h"
#include "../../csrc/text/scan.h"
#include "support.h"

static void check_fault(rc_text_fault fault, size_t size) {
    CHECK(fault.begin >= 0 && fault.begin <= fault.end && fault.end <= (int64_t)size);
}

static void scan_as_table(const char *text, size_t size, char delimiter) {
    int32_t slots[] = {1, 2, -1, 0};
    rc_table_scan scan = {
        .text = text, .length = (int64_t)size, .line = 1, .delimiter = delimiter, .columns = 4};
    scan.slot = slots, scan.label_columns = 2, scan.number_columns = 1, scan.most_rows = 8;
    scan.labels = (int32_t[16]){0}, scan.numbers = (double[8]){0}, scan.lines = (int64_t[8]){0};
    rc_scan_table(&scan);
    check_fault(scan.fault, size);
    CHECK(scan.rows <= 8 && scan.begin <= (int64_t)size);
    for (int64_t i = 0; i < 2 * scan.rows; i++)
        CHECK(scan.labels[i] >= -1 && scan.labels[i] < scan.names_length / 2);
    rc_arena_free(&scan.arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = malloc(size ? size : 1); /* of the exact size, so that reading past the end shows */
    memcpy(text, data, size);
    for (const char *delimiter = ",;\t "; *delimiter; delimiter++)
        scan_as_table(text, size, *delimiter);
    int32_t edges[8];
    rc_dimacs_scan scan = {.text = text, .length = (int64_t)size, .most_edges = 4, .edges = edges};
    rc_scan_dimacs(&scan);
    check_fault(scan.fault, size);
    for (int64_t i = 0; i < 2 * scan.count; i++)
        CHECK(edges[i] >= 0 && edges[i] < scan.vertices);
    rc_number number;
    CHECK(!rc_parse_number(text, size, &number) || !isnan(number.value));
    free(text);
    return 0;
}

#ifndef LIBFUZZER
int main(int count, char **arguments) {
    const char *seeds[] = {"a,b,0.5\r\n\"c \"\"d\"\"\", e ,inf\nlong label here,\xc2\xa0x,1e-3,z\n",
                           "a;b;1,5 %\rc\n", "c x\np edge 4 2\ne 1 2\nn 1 5\ne 4 4 7\n",
                           "-123456789012345678.25e+300"};
    const char pieces[] = ",;\t \"\r\n.%eE+-0199999999pcninf\xc2\xa0\xe2\x88\x9e";
    rc_random random = {1};
    long runs = count > 1 ? atol(arguments[1]) : 100000;
    for (long run = 0; run < runs; run++) {
        uint8_t data[1024];
        int32_t size = (int32_t)strlen(seeds[run % 4]);
        memcpy(data, seeds[run % 4], (size_t)size);
        for (int32_t edits = 1 + rc_below(&random, 6); edits; edits--) {
            int32_t at = rc_below(&random, size + 1), kind = rc_below(&random, 8);
            int32_t length = kind == 0 ? rc_below(&random, 1000 - size) : 1;
            if (kind == 1) {
                size = at;
            } else if (kind == 2 && at < size) {
                memmove(data + at, data + at + 1, (size_t)(--size - at));
            } else if (size + length < 1000) {
                memmove(data + at + length, data + at, (size_t)(size - at));
                memset(data + at,
                       kind == 3 ? rc_below(&random, 256) : pieces[rc_below(&random, sizeof pieces)],
                       (size_t)length);
                size += length;
            }
        }
        LLVMFuzzerTestOneInput(data, (size_t)size);
    }
    printf("fuzz: ok, %ld inputs\n", runs);
    return 0;
}
#endif
