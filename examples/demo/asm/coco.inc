* The hardware that a CoCo and a Dragon share.
IRQ_JUMP equ    $010C           the ROM's vector leads here
PIA0    equ     $FF00
PIA1    equ     $FF20
SAM_MODE equ    $FFC0           two addresses for each bit: to clear it, and to set it

* The Games Master Cartridge shows the bank whose number is written here.
LATCH   equ     $FF40

* Our screen: 256 by 192, in two colours.
SCREEN  equ     $0E00
PITCH   equ     32
HEIGHT  equ     192
