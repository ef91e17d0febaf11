// A timing controller for a 64x48 panel. It sends a test card with dot inversion.
// The clock is 1 MHz, so a line lasts 320 us and a frame 16.64 ms.
`timescale 1ns / 1ns

module controller (
    input clock,
    output reg gate_start = 0,       // STV
    output reg gate_clock = 0,       // CPV
    output reg gate_enable = 0,      // OE
    output reg source_latch = 0,     // LD
    output reg source_polarity = 0,  // POL
    output reg bus_start = 0,        // STH
    output reg bus_negative = 0,
    output reg [7:0] code = 0,
    output bus_clock
);
    localparam WIDTH = 64, HEIGHT = 48, LINE_CLOCKS = 320, FRAME_LINES = 52;
    localparam FIRST_CODE = 16;

    reg [8:0] tick = 0;
    reg [5:0] line = 0;
    reg odd_frame = 0;

    // Row n is shifted in during line n, then latched and written during line n + 1.
    wire [8:0] sub_pixel = tick - FIRST_CODE;
    wire shifting = line < HEIGHT && sub_pixel < 3 * WIDTH;
    wire writing = line >= 1 && line <= HEIGHT;

    // Colour bars over a gray ramp, with a white diagonal.
    function [7:0] level(input [5:0] x, input [5:0] y, input [1:0] colour);
        if (x == y) level = 255;
        else if (y < 32) level = x[3 + colour] ? 255 : 0;
        else level = 4 * x;
    endfunction

    // The driver reads the bus in the middle of each code.
    assign bus_clock = ~clock;

    always @(posedge clock) begin
        tick <= tick == LINE_CLOCKS - 1 ? 0 : tick + 1;
        if (tick == LINE_CLOCKS - 1) begin
            line <= line == FRAME_LINES - 1 ? 0 : line + 1;
            odd_frame <= odd_frame ^ (line == FRAME_LINES - 1);
        end

        gate_start <= line == 0 && tick < 8;
        gate_clock <= tick >= 4 && tick < 8;
        source_polarity <= line[0] ^ odd_frame;
        source_latch <= writing && tick == 6;
        gate_enable <= writing && tick >= 10 && tick < LINE_CLOCKS - 10;

        bus_start <= shifting && sub_pixel == 0;
        bus_negative <= sub_pixel[0];
        code <= shifting ? level(sub_pixel / 3, line, sub_pixel % 3) : 0;
    end
endmodule
