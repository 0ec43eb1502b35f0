/* Calls the words of numbers.st: cc -I. calls-forth.c numbers.o -lm */

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "numbers.h"

int main(void) {
    printf("gcd %" PRId64 "\n", numbers_gcd(1071, 462));
    printf("hypotenuse %g\n", numbers_hypotenuse(3, 4));

    int64_t remainder, quotient;
    numbers_divide(17, 0, &remainder, &quotient);
    printf("error %" PRId64 "\n", ttc_numbers_error());
    numbers_divide(17, 5, &remainder, &quotient);
    printf("divide %" PRId64 " %" PRId64 "\n", quotient, remainder);

    /* How many cells this word leaves varies, so it works on the stack. */
    ttc_numbers_push_cell(2012);
    numbers_digits();
    printf("digits");
    while (ttc_numbers_depth() > 0)
        printf(" %" PRId64, ttc_numbers_pop_cell());

    char *text = ttc_numbers_memory(numbers_text(), 256);
    strcpy(text, "forth");
    numbers_shout(strlen(text));
    printf("\n%s\n", text);
    return 0;
}
