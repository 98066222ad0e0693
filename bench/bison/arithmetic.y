/* The baseline: Bison's parser for grammars/strings/arithmetic.ebnf, one token to a character.
 * It reads its whole input at once and builds nothing. `bison -S glr.c` makes the GLR variant. */
%{
#include <stdio.h>
#include <stdlib.h>

static const char *next;

static int yylex(void) {
    while (*next == ' ' || *next == '\n') next++;
    return *next++;
}

static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}
%%
E: E '+' T | T;
T: T '*' F | F;
F: '(' E ')' | 'n';
%%
int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END) != 0) return 2;
    size_t size = (size_t)ftell(file);
    char *text = calloc(size + 1, 1);
    rewind(file);
    if (!text || fread(text, 1, size, file) != size) return 2;
    next = text;
    return yyparse();
}
