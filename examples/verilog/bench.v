// Runs the controller for four frames, and dumps its pins.
`timescale 1ns / 1ns

module bench;
    reg clock = 0;
    always #500 clock = ~clock;

    controller tcon (.clock(clock));

    initial begin
        $dumpfile("controller.vcd");
        $dumpvars(0, bench);
        #(4 * 52 * 320_000) $finish;
    end
endmodule
