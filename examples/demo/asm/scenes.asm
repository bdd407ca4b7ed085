* The tables of heights. On the cartridge, each has a bank of its own.
        include coco.inc
        export  scenes,scenes_end,fetch_scene,heights

* scene name,ARRAY: puts the array in a section of that name, and lists its address and its bank.
scene   macro
        section \1
\1      fcb     \2
        section data
        fdb     \1
        ifdef   CARTRIDGE
        import  b_\1
        fcb     b_\1
        endc
        endm

        section data
scenes
        scene   ripple,RIPPLE
        scene   crater,CRATER
        scene   terraces,TERRACES
scenes_end

        section code
* Copies the scene that Y points at into `heights`, and steps Y on to the next.
fetch_scene
        ifdef   CARTRIDGE
* A switch of banks would take this code away, so the copying is done from RAM.
        ldu     #copier
        ldx     #copier_in_ram
move    lda     ,u+
        sta     ,x+
        cmpu    #copier_end
        blo     move
        pshs    cc
        orcc    #$10            it would take the interrupt's handler away too
        jsr     copier_in_ram
        puls    cc,pc
        endc

copier  ldu     ,y++
        ifdef   CARTRIDGE
        lda     ,y+
        sta     LATCH
        endc
        ldx     #heights
copy    lda     ,u+
        sta     ,x+
        cmpx    #heights+sizeof{RIPPLE}
        blo     copy
        ifdef   CARTRIDGE
        clra
        sta     LATCH
        endc
        rts
copier_end

        section bss
heights rmb     sizeof{RIPPLE}
        ifdef   CARTRIDGE
copier_in_ram
        rmb     copier_end-copier
        endc
