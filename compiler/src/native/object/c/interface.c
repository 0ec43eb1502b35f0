/* What the runtime shares with the calls to host words and the exported functions. Those are compiled apart from it, so
 * that their names cannot meet the names of its private functions. */

#define _GNU_SOURCE
#include <stdint.h>

/* The depths of the stacks before a call to an export. */
struct mark {
    int64_t depth, float_depth;
};

struct mark begin_call(void) PRIVATE("begin");
int finish_call(int number, struct mark mark) PRIVATE("finish");
void call_import(int64_t index, int64_t *cell_buffer, double *float_buffer) PRIVATE("import");

void PUBLIC(push_cell)(int64_t cell), PUBLIC(push_float)(double number);
int64_t PUBLIC(pop_cell)(void);
double PUBLIC(pop_float)(void);
