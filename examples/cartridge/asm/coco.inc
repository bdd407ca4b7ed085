* The text screen of a CoCo, as BASIC leaves it.
SCREEN  equ     $0400
COLUMNS equ     32
ROWS    equ     16

* at row,column: points the cursor, X, there.
at      macro
        ldx     #SCREEN+(\1)*COLUMNS+(\2)
        endm
