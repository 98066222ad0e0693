/* An ambiguous Yacc grammar that precedence makes LALR(1). */
%token NUM "number"
%left '+' '-'
%left '*' '/'
%precedence NEG
%right '^'
%%
exp: "number"
   | exp '+' exp        { $$ = $1 + $3; }
   | exp '-' exp        { $$ = $1 - $3; }
   | exp '*' exp        { $$ = $1 * $3; }
   | exp '/' exp        { $$ = $1 / $3; }
   | '-' exp %prec NEG  { $$ = -$2; }
   | exp '^' exp        { $$ = pow($1, $3); }
   | '(' exp ')'        { $$ = $2; }
   ;
