// Lays blocks out in the two columns of numbered pages. The browser's own columns could not give
// each page a heading.

// Measured in one go, since each measurement after a change lays the page out anew.
function measured(blocks, emptyPage) {
  const column = html("div", {class: "column"}, blocks);
  const holder = html("div", {style: "position: fixed; top: 0; visibility: hidden"}, emptyPage, column);
  document.body.append(holder);
  const room = emptyPage.querySelector(".columns").getBoundingClientRect().height - 2;
  const heights = new Map(blocks.map((block) => [block, block.getBoundingClientRect().height]));
  holder.remove();
  return {room, heights};
}

// A figure that does not fit waits for the top of the next column while the rows go on, but never
// beyond its own trip. A heading stays with what follows it.
function fillColumns(blocks, {room, heights}) {
  const columns = [[]];
  let used = 0;
  let waiting = [];
  const put = (block) => {
    columns.at(-1).push(block);
    used += heights.get(block);
  };
  const fits = (...some) => used === 0 ||
    some.reduce((sum, block) => sum + heights.get(block), used) <= room;
  const nextColumn = () => {
    columns.push([]);
    used = 0;
    while (waiting.length && fits(waiting[0])) put(waiting.shift());
  };
  blocks.forEach((block, index) => {
    if (block.tagName === "FIGURE") {
      if (waiting.length === 0 && fits(block)) put(block); else waiting.push(block);
      return;
    }
    const together = block.tagName === "H3" ? blocks.slice(index, index + 2) : [block];
    while (!fits(...together) || (block.tagName === "H3" && waiting.length)) nextColumn();
    put(block);
  });
  while (waiting.length) nextColumn();
  return columns;
}

// `makePage(number, count)` gives a page with an empty element of the class "columns".
function paginate(blocks, makePage) {
  const columns = fillColumns(blocks, measured(blocks, makePage(88, 88)));
  const count = Math.ceil(columns.length / 2);
  return Array.from({length: count}, (_, index) => {
    const page = makePage(index + 1, count);
    fill(page.querySelector(".columns"), {},
      columns.slice(2 * index, 2 * index + 2).map((column) => html("div", {class: "column"}, column)));
    return page;
  });
}
