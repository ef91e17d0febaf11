/* eslint-env node */
// Writes the GPIOs as a VCD file, with the channels GP0 to GP29.
'use strict';

const fs = require('fs');

const GPIO_COUNT = 30;
const FLUSH_CHARACTERS = 1 << 16;
const CODES = Array.from({length: GPIO_COUNT}, (_, gpio) => String.fromCharCode(65 + gpio));

class VcdWriter {
    /** @param {string} path */
    constructor(path) {
        this.file = fs.openSync(path, 'w');
        this.timeNs = 0;
        this.text = '$timescale 1ns $end\n$scope module rp2040 $end\n' +
            CODES.map((code, gpio) => `$var wire 1 ${code} GP${gpio} $end\n`).join('') +
            '$upscope $end\n$enddefinitions $end\n#0\n' +
            CODES.map(code => `0${code}\n`).join('');
    }

    /** @param {number} timeNs */
    advance(timeNs) {
        const rounded = Math.round(timeNs);

        if (rounded > this.timeNs) {
            this.timeNs = rounded;
            this.text += `#${rounded}\n`;
        }
    }

    /**
     * @param {number} timeNs
     * @param {number} gpio
     * @param {boolean} isHigh
     */
    change(timeNs, gpio, isHigh) {
        this.advance(timeNs);
        this.text += (isHigh ? '1' : '0') + CODES[gpio] + '\n';
        if (this.text.length > FLUSH_CHARACTERS) {
            fs.writeSync(this.file, this.text);
            this.text = '';
        }
    }

    /** @param {number} timeNs */
    close(timeNs) {
        this.advance(timeNs);
        fs.writeSync(this.file, this.text);
        fs.closeSync(this.file);
    }
}

module.exports = {VcdWriter};
