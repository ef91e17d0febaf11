/* eslint-env node */
// Runs an RP2040 firmware on rp2040js, and writes its pins for `tconsim replay`.
'use strict';

const fs = require('fs');
const path = require('path');
const {Chip} = require('./chip.js');
const {readElf} = require('./elf.js');
const {FrameCounter} = require('./frames.js');
const {parseOptions} = require('./options.js');
const {VcdWriter} = require('./vcd.js');

const STATUS = {ran: 0, failed: 1, badInput: 2, crashed: 3};
const VERSION = require('./package.json').dependencies.rp2040js;
const RUN_ON_NS = 10000; // after the last STV, so that the capture holds its CPV

/**
 * @typedef {import('./options.js').Options} Options
 * @typedef {import('./elf.js').Firmware} Firmware
 * @typedef {object} Bench
 * @property {Chip} chip
 * @property {Firmware} firmware
 * @property {?FrameCounter} counter
 * @property {VcdWriter} vcd
 * @property {number[]} consoleBytes
 */

/**
 * The harness reaches into the emulator, so no other version will do.
 * @param {string} [folder]
 * @returns {any}
 */
function loadEmulator(folder = __dirname) {
    const root = path.resolve(folder, 'node_modules', 'rp2040js');
    const manifest = path.join(root, 'package.json');

    if (!fs.existsSync(manifest) || require(manifest).version !== VERSION) {
        throw new Error(`${folder} lacks rp2040js ${VERSION}. ` +
            `Run: npm install --prefix ${folder} rp2040js@${VERSION}`);
    }
    return require(require.resolve('rp2040js', {paths: [path.resolve(folder)]}));
}

/**
 * @template T
 * @param {string} file
 * @param {(bytes: Buffer) => T} use
 * @returns {T}
 */
function withFile(file, use) {
    try {
        return use(fs.readFileSync(file));
    } catch (error) {
        throw new Error(`${file}: ${error.message}`);
    }
}

/**
 * @param {Options} options
 * @returns {Bench}
 */
function setUp(options) {
    const counter =
        options.pins ? withFile(options.pins, text => new FrameCounter(text.toString())) : null;
    const consoleBytes = [];
    const chip = new Chip(loadEmulator(options.emulator), (gpio, isHigh) => {
        vcd.change(chip.timeNs, gpio, isHigh);
        if (counter) {
            counter.notePin(gpio, isHigh, chip);
        }
    }, byte => consoleBytes.push(byte));
    const firmware = withFile(options.firmware, file => {
        const elf = readElf(file);

        elf.segments.forEach(({address, bytes}) => chip.writeFlash(address, bytes));
        return elf;
    });

    for (const {address, path: file} of options.flash) {
        withFile(file, bytes => chip.writeFlash(address, bytes));
    }
    fs.mkdirSync(options.out, {recursive: true});
    const vcd = new VcdWriter(path.join(options.out, 'pins.vcd'));

    return {chip, firmware, counter, vcd, consoleBytes};
}

/**
 * The SDK ends in a breakpoint, both in _exit and at a fault.
 * @param {Bench} bench
 * @returns {?number} what main() returned, if it has
 */
function exitCode({chip, firmware}) {
    const exit = firmware.symbols.get('_exit');

    if (chip.breakpoint === null) {
        return null;
    }
    if (!exit || (chip.breakpoint - (exit.address & ~1)) >>> 0 >= exit.size) {
        throw new Error('a breakpoint or a fault');
    }
    return chip.mcu.core.registers[0] | 0;
}

/**
 * @param {Bench} bench
 * @param {Options} options
 * @returns {string[]} what went wrong
 */
function run(bench, options) {
    const {chip, firmware, counter} = bench;
    const hasFrames = () => options.frames > 0 && counter.count >= options.frames;

    chip.boot();
    while (!chip.isStopped && chip.timeNs < options.limitNs && !hasFrames()) {
        chip.run(chip.timeNs + RUN_ON_NS);
    }
    chip.run(chip.timeNs + RUN_ON_NS);

    const underruns = firmware.symbols.get('hal_rp2040_underruns');
    const figures = {
        time_ms: chip.timeNs / 1e6,
        clock_mhz: chip.mcu.clkSys / 1e6,
        exit_code: exitCode(bench),
        underruns: underruns ? chip.mcu.readUint32(underruns.address) : null,
        ...(counter && counter.figures()),
    };

    fs.writeFileSync(path.join(options.out, 'chip.json'), JSON.stringify(figures, null, 2) + '\n');
    console.log(JSON.stringify(figures));
    return [
        figures.exit_code && `main() returned ${figures.exit_code}`,
        figures.underruns && `the port counted ${figures.underruns} underruns`,
        options.frames && !hasFrames() && `${counter.count} of ${options.frames} frames were shown`,
    ].filter(Boolean);
}

/** @returns {number} */
function main() {
    let options, bench;

    try {
        options = parseOptions(process.argv.slice(2));
        bench = setUp(options);
        fs.rmSync(path.join(options.out, 'chip.json'), {force: true});
    } catch (error) {
        console.error(`error: ${error.message}`);
        return STATUS.badInput;
    }
    try {
        const failures = run(bench, options);

        failures.forEach(failure => console.error(`failed: ${failure}`));
        return failures.length > 0 ? STATUS.failed : STATUS.ran;
    } catch (error) {
        console.error(`crash at 0x${bench.chip.mcu.core.PC.toString(16)}: ${error.message}`);
        return STATUS.crashed;
    } finally {
        bench.vcd.close(bench.chip.timeNs);
        fs.writeFileSync(path.join(options.out, 'console.txt'), Buffer.from(bench.consoleBytes));
        process.stdout.write(Buffer.from(bench.consoleBytes));
    }
}

process.exitCode = main();
