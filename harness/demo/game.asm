; The demo's client side: it moves the player and draws the room.
; Names in capitals come from layout.h, from content.c and from the constants.

; Kept between events
@defreg "rFRAME", 255
@defreg "rREST", 254            ; frames until the next step
@defreg "rWALKING", 253
@defreg "rGOAL_X", 252
@defreg "rGOAL_Y", 251
@defreg "rSTEPS", 250
@defreg "rKEYS_SHOWN", 249
@defreg "rLEFT", 248            ; where the map is on the screen
@defreg "rTOP", 247

; Scratch, above the arguments of native calls
@defreg "rDX", 7
@defreg "rDY", 8
@defreg "rX", 9
@defreg "rY", 10
@defreg "rSEAT", 11
@defreg "rRECORD", 12
@defreg "rSPRITE", 13
@defreg "rT", 14
@defreg "rU", 15

; r1 = key, r2 = down, r3 = device. The gamepad is read each frame instead, so that it repeats.
on_key:
        call    SEND_EVENT
        ble     r2, .done
        bne     r3, .done
        move    rDX, -1
        move    rDY, 0
        beq     r1, KEY_LEFT, steer
        beq     r1, 'a', steer
        move    rDX, 1
        beq     r1, KEY_RIGHT, steer
        beq     r1, 'd', steer
        move    rDX, 0
        move    rDY, -1
        beq     r1, KEY_UP, steer
        beq     r1, 'w', steer
        move    rDY, 1
        beq     r1, KEY_DOWN, steer
        beq     r1, 's', steer
.done
        ret

; r1, r2 = place, r3 = down
on_click:
        call    SEND_EVENT
        ble     r3, .done
        sub     rGOAL_X, r1, rLEFT
        div     rGOAL_X, TILE_SIZE
        sub     rGOAL_Y, r2, rTOP
        div     rGOAL_Y, TILE_SIZE
        move    rWALKING, 1
.done
        ret

; Steps by rDX, rDY, and gives up any walk.
steer:
        move    rWALKING, 0
        bsr     try_step

; Changes the word that is sent back. The count makes a bump into a wall show too.
report:
        move    rREST, STEP_FRAMES - 1
        add     rSTEPS, 1 << 16
        load    [WORD_Y], rT
        mul     rT, 1 << 8
        or      rT, [WORD_X]
        or      rT, rSTEPS
        store   [WORD_POSE], rT
        move    rT, 1
        store   [WORD_REDRAW], rT
        ret

; Steps by rDX, rDY if the way is open, and sets rT to whether it was.
try_step:
        load    [WORD_X], rX
        load    [WORD_Y], rY
        add     rX, rDX
        add     rY, rDY
        add     rU, rX, AT_MAP
        madd    rU, rY, COLUMNS
        load    [rU], rU
        move    rT, 0
        bge     rU, TILE_SOLID, .done
        store   [WORD_X], rX
        store   [WORD_Y], rY
        move    rT, 1
.done
        ret

; One step towards the goal: across if it can, or else up or down.
walk:
        load    [WORD_X], rX
        sub     rDX, rGOAL_X, rX
        beq     rDX, .upright
        trunc   rDX, -1, 1
        move    rDY, 0
        bsr     try_step
        bne     rT, report
.upright
        load    [WORD_Y], rY
        sub     rDY, rGOAL_Y, rY
        beq     rDY, .stop
        trunc   rDY, -1, 1
        move    rDX, 0
        bsr     try_step
        bne     rT, report
.stop
        move    rWALKING, 0
        bra     report

move_player:
        ble     rREST, .rested
        add     rREST, -1
        ret
.rested
        move    rT, IO_BANK + IO_GAMEPAD
        load    [rT], rT
        bms     rT, GPAD_LEFT | GPAD_RIGHT | GPAD_UP | GPAD_DOWN, .gamepad
        bne     rWALKING, walk
        ret
.gamepad
        move    rDX, 0
        move    rDY, 0
        bmc     rT, GPAD_LEFT, @+1
        add     rDX, -1
        bmc     rT, GPAD_RIGHT, @+1
        add     rDX, 1
        bmc     rT, GPAD_UP, @+1
        add     rDY, -1
        bmc     rT, GPAD_DOWN, @+1
        add     rDY, 1
        bra     steer

; The display is single buffered, so only the sea is drawn while nothing else changes.
on_frame:
        add     rFRAME, 1
        bsr     move_player
        load    [WORD_WIDTH], rT
        bne     rT, @+1
        ret
        load    [WORD_KEYS], rT
        xor     rT, rKEYS_SHOWN
        or      rT, [WORD_REDRAW]
        beq     rT, draw_sea
        move    rT, 0
        store   [WORD_REDRAW], rT
        bsr     glide_sprites
        bsr     aim_camera
        bsr     draw_map
        bsr     draw_players
        bsr     draw_bar

draw_sea:
        move    r1, 0
        move    r2, TILE_SIZE
        bsr     set_up_strip
        div     r1, rFRAME, 8
        and     r1, SEA_PHASES - 1
        add     r1, TILE_SEA
        move    r2, rLEFT
        add     r3, rTOP, (ROWS - 1) * TILE_SIZE
        move    r6, COLUMNS
        bra     draw_strip

; A strip is tiles in a line. r1 = how the tile advances, r2 = the pixels between two.
set_up_strip:
        move    r0, 0
        move    r3, 0
        move    r4, 0
        move    r5, 0
        move    r6, CALL_RENDER_IMAGE
        call    SET_MULTICALL
        ret

; r1 = the tile or the address of tiles, r2, r3 = place, r6 = count
draw_strip:
        move    r0, IMAGE
        call    DO_MULTICALL
        ret

; Moves each sprite towards its seat's cell, and asks for another frame while any is on its way.
glide_sprites:
        ; The server's record of this player lags behind.
        load    [WORD_SEAT], rRECORD
        mul     rRECORD, SEAT_SIZE
        add     rRECORD, AT_SEATS
        load    [WORD_X], rX
        load    [WORD_Y], rY
        store   [rRECORD], rX, rY

        move    rRECORD, AT_SEATS
        move    rSPRITE, WORD_SPRITES
        move    rSEAT, SEAT_COUNT
.seat
        load    [rRECORD], rDX, rDY
        mul     rDX, TILE_SIZE
        mul     rDY, TILE_SIZE
        load    [rSPRITE], rX, rY
        sub     rDX, rDX, rX
        sub     rDY, rDY, rY
        ; One that is far off, as when it first appears, jumps.
        mul     rT, rDX, rDX
        madd    rT, rDY, rDY
        beq     rT, .next
        bgt     rT, 9 * TILE_SIZE * TILE_SIZE, .move
        trunc   rDX, -TILE_SIZE / STEP_FRAMES, TILE_SIZE / STEP_FRAMES
        trunc   rDY, -TILE_SIZE / STEP_FRAMES, TILE_SIZE / STEP_FRAMES
        store   [WORD_REDRAW], rT
.move
        add     rX, rDX
        add     rY, rDY
        store   [rSPRITE], rX, rY
.next
        add     rRECORD, SEAT_SIZE
        add     rSPRITE, 2
        dbgt    rSEAT, 1, .seat
        ret

aim_camera:
        load    [WORD_SEAT], rSPRITE
        mul     rSPRITE, 2
        add     rSPRITE, WORD_SPRITES
        load    [rSPRITE], rX, rY
        load    [WORD_WIDTH], r0
        move    r1, COLUMNS * TILE_SIZE
        move    r2, rX
        bsr     place_on_axis
        move    rLEFT, r0
        load    [WORD_HEIGHT], r0
        add     r0, -BAR_HEIGHT
        move    r1, ROWS * TILE_SIZE
        move    r2, rY
        bsr     place_on_axis
        add     rTOP, r0, BAR_HEIGHT
        ret

; r0 = the screen's length, r1 = the map's, r2 = the player's place. Gives the map's start in r0:
; centred if it fits, and otherwise following the player.
place_on_axis:
        sub     r1, r0, r1
        blt     r1, .follow
        div     r0, r1, 2
        ret
.follow
        add     r0, -TILE_SIZE
        div     r0, 2
        sub     r0, r0, r2
        max     r0, r0, r1
        blt     r0, @+1
        move    r0, 0
        ret

; Clears r3 rows from the top of the screen.
clear_rows:
        move    r0, 0
        move    r1, 0
        load    [WORD_WIDTH], r2
        move    r4, BAR_COLOUR
        call    CLEAR_AREA
        ret

draw_map:
        load    [WORD_HEIGHT], r3
        bsr     clear_rows
        move    r1, MC_INDIRECT | 1
        move    r2, TILE_SIZE
        bsr     set_up_strip
        move    rU, AT_MAP
        move    rY, rTOP
        move    rT, ROWS - 1
.row
        move    r1, rU
        move    r2, rLEFT
        move    r3, rY
        move    r6, COLUMNS
        bsr     draw_strip
        add     rU, COLUMNS
        add     rY, TILE_SIZE
        dbgt    rT, 1, .row
        ret

; Leaves the strip set up for text.
draw_players:
        move    r1, MC_INDIRECT | 1
        move    r2, GLYPH_WIDTH
        bsr     set_up_strip
        move    rRECORD, AT_SEATS
        move    rSPRITE, WORD_SPRITES
        move    rSEAT, 0
.seat
        load    [rRECORD, SEAT_NAME_LENGTH], r6
        beq     r6, .next
        load    [rSPRITE], r2, r3
        add     r2, rLEFT
        add     r3, rTOP
        move    r0, IMAGE
        add     r1, rSEAT, TILE_PLAYER
        call    RENDER_IMAGE
        add     r1, rRECORD, SEAT_NAME
        add     r2, TILE_SIZE / 2
        madd    r2, r6, -GLYPH_WIDTH / 2
        add     r3, -GLYPH_HEIGHT
        bsr     draw_strip
.next
        add     rRECORD, SEAT_SIZE
        add     rSPRITE, 2
        add     rSEAT, 1
        blt     rSEAT, SEAT_COUNT, .seat
        ret

draw_bar:
        move    r3, BAR_HEIGHT
        bsr     clear_rows
        move    r1, AT_STATUS
        load    [WORD_PLAYERS], rT
        add     rT, '0'
        store   [r1, STATUS_PLAYERS], rT
        load    [WORD_KEYS], rKEYS_SHOWN
        move    rX, rKEYS_SHOWN
        move    rU, STATUS_KEY_DIGITS
.digit
        mod     rT, rX, 10
        add     rT, '0'
        add     rY, r1, rU
        store   [rY, STATUS_KEYS - 1], rT
        div     rX, 10
        dbgt    rU, 1, .digit
        move    r2, TILE_SIZE
        move    r3, (BAR_HEIGHT - GLYPH_HEIGHT + 1) / 2
        move    r6, STATUS_SIZE
        bra     draw_strip
