// Moves the divider of each comparison, switches it to full size, and pans it there.
"use strict";
for (const figure of document.querySelectorAll(".comparison")) {
    const [button, viewport, slider, divider, pixels] =
        ["button", ".viewport", "input", ".divider", ".pixels"].map(selector => figure.querySelector(selector));
    const isFullSize = () => figure.classList.contains("full-size");
    const setLength = (name, length) => figure.style.setProperty(name, `${length}px`);

    // The divider keeps its place in the viewport while the pictures scroll under it.
    const draw = () => {
        const position = viewport.clientWidth * slider.value / 100;
        const layers = isFullSize() ? pixels : viewport.firstElementChild;
        setLength("--divider", position);
        setLength("--viewport-height", viewport.clientHeight);
        setLength("--cut", position + viewport.getBoundingClientRect().left - layers.getBoundingClientRect().left);
    };

    // An image pixel covers a whole number of screen pixels, also on a display scaled by 150%.
    const resize = () => {
        const scale = Math.max(1, Math.floor(devicePixelRatio)) / devicePixelRatio;
        setLength("--full-width", pixels.firstElementChild.naturalWidth * scale);
        setLength("--full-height", pixels.firstElementChild.naturalHeight * scale);
        draw();
    };

    const moveDivider = event => {
        slider.value = 100 * (event.clientX - viewport.getBoundingClientRect().left) / viewport.clientWidth;
        draw();
    };

    // Calls `move` until the pointer that went down is released.
    const drag = (start, move) => {
        const element = start.currentTarget;
        element.setPointerCapture(start.pointerId);
        element.onpointermove = move;
        element.onlostpointercapture = () => { element.onpointermove = null; };
    };

    const startDividing = event => {
        event.preventDefault();
        slider.focus({ preventScroll: true });
        drag(event, moveDivider);
    };

    const startPanning = start => {
        const left = viewport.scrollLeft + start.clientX, top = viewport.scrollTop + start.clientY;
        drag(start, event => viewport.scrollTo(left - event.clientX, top - event.clientY));
    };

    divider.addEventListener("pointerdown", event => event.button === 0 && startDividing(event));
    viewport.addEventListener("pointerdown", event => {
        if (event.button !== 0) {
            return;
        }

        // The browser itself pans for a finger and for the scroll bars.
        const isOnScrollBar = event.offsetX >= viewport.clientWidth || event.offsetY >= viewport.clientHeight;
        if (!isFullSize()) {
            startDividing(event);
        } else if (event.pointerType === "mouse" && !(event.target === viewport && isOnScrollBar)) {
            startPanning(event);
        }
    });
    viewport.addEventListener("click", event => isFullSize() || moveDivider(event));
    button.addEventListener("click", () => {
        button.setAttribute("aria-pressed", figure.classList.toggle("full-size"));
        viewport.tabIndex = isFullSize() ? 0 : -1;
        resize();
        viewport.scrollTo(
            (viewport.scrollWidth - viewport.clientWidth) / 2, (viewport.scrollHeight - viewport.clientHeight) / 2);
    });

    // The slider has no step, so that a drag is smooth; its arrow keys move it by 1%.
    slider.addEventListener("input", draw);
    viewport.addEventListener("scroll", draw);
    addEventListener("resize", resize);
}
