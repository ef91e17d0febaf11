// Replaces the two pictures by views that zoom and pan together, down to single sub-pixels.
"use strict";

const STRIPES_FROM = 9; // screen pixels to a panel pixel
const CLOSE_UP = 24;
const MOST_ZOOM = 240;

const section = document.getElementById("pictures");
const view = { zoom: 0, x: 0, y: 0 }; // x and y: the panel's point in the middle
let panes = [];
let readout;

function makePane(image) {
    const source = document.createElement("canvas");
    source.width = image.naturalWidth;
    source.height = image.naturalHeight;
    const pixels = source.getContext("2d", { willReadFrequently: true });
    pixels.drawImage(image, 0, 0);
    const canvas = document.createElement("canvas");
    canvas.setAttribute("aria-label", image.alt);
    image.replaceWith(canvas);
    return { source, pixels, canvas };
}

function fittingZoom() {
    const { source, canvas } = panes[0];
    return Math.min(canvas.width / source.width, canvas.height / source.height);
}

function drawStripes({ source, pixels, canvas }, context, left, top) {
    const x0 = Math.max(0, Math.floor(-left / view.zoom));
    const y0 = Math.max(0, Math.floor(-top / view.zoom));
    const width = Math.min(source.width - x0, Math.ceil(canvas.width / view.zoom) + 1);
    const height = Math.min(source.height - y0, Math.ceil(canvas.height / view.zoom) + 1);
    const rgba = pixels.getImageData(x0, y0, width, height).data;
    const gap = view.zoom / 24;
    context.fillRect(left, top, source.width * view.zoom, source.height * view.zoom);
    for (let index = 0; index < width * height; index++) {
        const x = left + (x0 + (index % width)) * view.zoom;
        const y = top + (y0 + Math.floor(index / width)) * view.zoom;
        for (let colour = 0; colour < 3; colour++) {
            const levels = [0, 0, 0];
            levels[colour] = rgba[4 * index + colour];
            context.fillStyle = `rgb(${levels})`;
            context.fillRect(x + (colour * view.zoom) / 3, y, view.zoom / 3 - gap, view.zoom - gap);
        }
    }
}

function drawPane(pane) {
    const { source, canvas } = pane;
    const context = canvas.getContext("2d");
    const left = canvas.width / 2 - view.x * view.zoom;
    const top = canvas.height / 2 - view.y * view.zoom;
    context.clearRect(0, 0, canvas.width, canvas.height);
    context.fillStyle = "black";
    if (view.zoom >= STRIPES_FROM && view.zoom > fittingZoom()) {
        drawStripes(pane, context, left, top);
    } else {
        context.imageSmoothingEnabled = view.zoom < 1;
        context.imageSmoothingQuality = "high";
        context.drawImage(source, left, top, source.width * view.zoom, source.height * view.zoom);
    }
}

function clamp(value, least, most) {
    return Math.max(least, Math.min(value, most));
}

function keepInside(middle, size, shown) {
    return shown >= size ? size / 2 : clamp(middle, shown / 2, size - shown / 2);
}

function show(zoom, x, y) {
    const { source, canvas } = panes[0];
    view.zoom = clamp(zoom, fittingZoom(), MOST_ZOOM);
    view.x = keepInside(x, source.width, canvas.width / view.zoom);
    view.y = keepInside(y, source.height, canvas.height / view.zoom);
    panes.forEach(drawPane);
}

function describe(x, y) {
    const { width, height } = panes[0].source;
    if (x >= 0 && y >= 0 && x < width && y < height) {
        const [input, seen] = panes.map((pane) => pane.pixels.getImageData(x, y, 1, 1).data);
        readout.textContent = `row ${y}, x ${x} (source lines ${3 * x} to ${3 * x + 2}): ` +
            `fed in ${input.slice(0, 3).join(" ")}, seen ${seen.slice(0, 3).join(" ")}`;
    }
}

function pointOf(event) {
    const canvas = event.target;
    const scale = canvas.width / canvas.clientWidth / view.zoom;
    return {
        x: view.x + (event.offsetX - canvas.clientWidth / 2) * scale,
        y: view.y + (event.offsetY - canvas.clientHeight / 2) * scale,
    };
}

function zoomAt(point, factor) {
    const zoom = clamp(view.zoom * factor, fittingZoom(), MOST_ZOOM);
    const kept = view.zoom / zoom;
    show(zoom, point.x + (view.x - point.x) * kept, point.y + (view.y - point.y) * kept);
}

function listen(canvas) {
    let grabbed;
    canvas.addEventListener("wheel", (event) => {
        const before = view.zoom;
        zoomAt(pointOf(event), event.deltaY < 0 ? 1.3 : 1 / 1.3);
        if (view.zoom !== before) {
            event.preventDefault();
        }
    });
    canvas.addEventListener("dblclick", (event) => zoomAt(pointOf(event), 4));
    canvas.addEventListener("pointerdown", (event) => {
        grabbed = pointOf(event);
        canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
        const point = pointOf(event);
        if (canvas.hasPointerCapture(event.pointerId)) {
            show(view.zoom, view.x + grabbed.x - point.x, view.y + grabbed.y - point.y);
        } else {
            describe(Math.floor(point.x), Math.floor(point.y));
        }
    });
}

function closeUp() {
    return Math.max(CLOSE_UP * devicePixelRatio, 1.01 * fittingZoom());
}

function showWorst() {
    const x = Number(section.dataset.worstX);
    const y = Number(section.dataset.worstY);
    show(closeUp(), x + 0.5, y + 0.5);
    describe(x, y);
}

function addControls() {
    const controls = document.createElement("div");
    controls.className = "controls";
    const actions = [
        ["Fit", () => show(0, 0, 0)],
        ["−", () => zoomAt(view, 0.5)],
        ["+", () => zoomAt(view, 2)],
        ["Sub-pixels", () => show(closeUp(), view.x, view.y)],
        ["Worst error", showWorst],
    ];
    for (const [label, action] of actions) {
        const button = controls.appendChild(document.createElement("button"));
        button.textContent = label;
        button.addEventListener("click", action);
    }
    readout = controls.appendChild(document.createElement("output"));
    readout.textContent = "Scroll to zoom, drag to move, point to read levels.";
    section.querySelector(".pair").before(controls);
}

function fitCanvases() {
    const zoom = view.zoom > fittingZoom() ? view.zoom : 0;
    for (const { source, canvas } of panes) {
        canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
        canvas.height = Math.round(canvas.width * clamp(source.height / source.width, 0.4, 1));
    }
    show(zoom, view.x, view.y);
}

if (section) {
    addEventListener("load", () => {
        panes = [...section.querySelectorAll("img")].map(makePane);
        panes.forEach((pane) => listen(pane.canvas));
        addControls();
        fitCanvases();
        addEventListener("resize", fitCanvases);
        if (location.hash === "#worst") {
            showWorst();
        }
    });
}
