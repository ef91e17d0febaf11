/* eslint-env node */
// Reads what the emulator needs of a firmware's ELF file.
'use strict';

const MAGIC = 0x464c457f;
const MACHINE_ARM = 40;
const SEGMENT_LOAD = 1;
const SECTION_SYMBOLS = 2;
const SYMBOL_BYTES = 16;

/**
 * @typedef {object} Firmware
 * @property {{address: number, bytes: Buffer}[]} segments at their places in flash
 * @property {Map<string, {address: number, size: number}>} symbols
 */

/**
 * @param {Buffer} file
 * @param {number} startAt where the header gives the table's place
 * @param {number} sizeAt where it gives an entry's size, and then their count
 * @returns {number[]} the entries' places
 */
function table(file, startAt, sizeAt) {
    return Array.from({length: file.readUInt16LE(sizeAt + 2)},
        (_, index) => file.readUInt32LE(startAt) + index * file.readUInt16LE(sizeAt));
}

/**
 * @param {Buffer} file
 * @returns {Firmware}
 */
function readElf(file) {
    if (file.length < 52 || file.readUInt32LE(0) !== MAGIC ||
        file.readUInt16LE(18) !== MACHINE_ARM) {
        throw new Error('it is not an ELF file for ARM');
    }
    const word = (/** @type {number} */ at) => file.readUInt32LE(at);
    const segments = table(file, 28, 42)
        .filter(at => word(at) === SEGMENT_LOAD && word(at + 16) > 0)
        .map(at => ({
            address: word(at + 12),
            bytes: file.subarray(word(at + 4), word(at + 4) + word(at + 16)),
        }));
    const sections = table(file, 32, 46);
    const symbols = new Map();

    for (const section of sections.filter(at => word(at + 4) === SECTION_SYMBOLS)) {
        const names = word(sections[word(section + 24)] + 16);
        const end = word(section + 16) + word(section + 20);

        for (let at = word(section + 16); at < end; at += SYMBOL_BYTES) {
            const name = names + word(at);

            symbols.set(file.toString('latin1', name, file.indexOf(0, name)),
                {address: word(at + 4), size: word(at + 8)});
        }
    }
    return {segments, symbols};
}

module.exports = {readElf};
