/* eslint-env node */
// The command line.
'use strict';

const {parseArgs} = require('util');

const USAGE = `usage: node run.js FIRMWARE.elf --out FOLDER [OPTION...]
Runs an RP2040 firmware on rp2040js, and writes pins.vcd, console.txt and chip.json.
  --pins FILE            the pin map for tconsim replay, which tells where STV and the backlight are
  --frames N             stop after N whole frames with the backlight on; needs --pins
  --limit-ms MS          stop after this much of the chip's time (1000)
  --flash ADDRESS=FILE   also put this file into flash
  --emulator FOLDER      where npm has installed rp2040js
Status: 0 it ran; 1 an underrun, too few frames, or main() failed; 2 bad input; 3 a crash.`;

/**
 * @typedef {object} Options
 * @property {string} firmware
 * @property {string} out
 * @property {string} [pins]
 * @property {string} [emulator]
 * @property {number} frames 0 for no such end
 * @property {number} limitNs
 * @property {{address: number, path: string}[]} flash
 */

/**
 * @param {string} name
 * @param {string} text
 * @returns {number}
 */
function count(name, text) {
    if (!/^[1-9]\d*$/.test(text)) {
        throw new Error(`--${name} ${text}: it must be a whole number above 0`);
    }
    return Number(text);
}

/**
 * @param {string} text
 * @returns {{address: number, path: string}}
 */
function flashFile(text) {
    const match = /^(0x[\da-f]+)=(.+)$/i.exec(text);

    if (!match) {
        throw new Error(`--flash ${text}: it must be like 0x10100000=picture.bin`);
    }
    return {address: Number(match[1]), path: match[2]};
}

/**
 * @param {string[]} args
 * @returns {Options}
 */
function parseOptions(args) {
    const text = {type: 'string'};
    const {values, positionals} = parseArgs({args, allowPositionals: true, options: {
        out: text, pins: text, frames: text, emulator: text, 'limit-ms': text,
        flash: {type: 'string', multiple: true}, help: {type: 'boolean'},
    }});

    if (values.help || positionals.length !== 1 || !values.out) {
        throw new Error(`name one firmware, and a folder\n${USAGE}`);
    }
    if (values.frames && !values.pins) {
        throw new Error('--frames needs --pins, to find STV');
    }
    return {
        firmware: positionals[0], out: values.out, pins: values.pins, emulator: values.emulator,
        frames: values.frames ? count('frames', values.frames) : 0,
        limitNs: 1e6 * count('limit-ms', values['limit-ms'] || '1000'),
        flash: (values.flash || []).map(flashFile),
    };
}

module.exports = {parseOptions};
