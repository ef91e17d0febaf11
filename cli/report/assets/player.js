// Steps through the last frames in the viewer's second pane, or plays them in a loop.
/* global panes, drawPane */

const PLAY_INTERVAL_MS = 125; // slow enough for any screen to show every frame

function addPlayer(earlier) {
    const pane = panes[1];
    const last = document.createElement("canvas");
    last.width = pane.source.width;
    last.height = pane.source.height;
    last.getContext("2d").drawImage(pane.source, 0, 0);
    const frames = [...earlier.querySelectorAll("img"), last];
    const firstNumber = Number(earlier.dataset.last) + 1 - frames.length;
    const controls = document.createElement("div");
    const label = document.createElement("output");
    let shown = frames.length - 1;
    let timer = 0;

    function step(by) {
        shown = (shown + by + frames.length) % frames.length;
        pane.pixels.drawImage(frames[shown], 0, 0);
        drawPane(pane);
        label.textContent = `The glass in frame ${firstNumber + shown}`;
    }

    function addButton(text, action) {
        const button = controls.appendChild(document.createElement("button"));
        button.textContent = text;
        button.addEventListener("click", action);
        return button;
    }

    addButton("Earlier", () => step(-1));
    addButton("Later", () => step(1));
    const play = addButton("Play", () => {
        clearInterval(timer);
        timer = timer ? 0 : setInterval(() => step(1), PLAY_INTERVAL_MS);
        play.textContent = timer ? "Pause" : "Play";
    });
    controls.id = "player";
    controls.className = "controls";
    controls.appendChild(label);
    document.querySelector("#pictures .pair").before(controls);
    step(location.hash === "#earlier" ? -1 : 0);
}

addEventListener("load", () => {
    const earlier = document.getElementById("earlier");
    if (earlier && earlier.querySelector("img")) {
        addPlayer(earlier);
    }
});
