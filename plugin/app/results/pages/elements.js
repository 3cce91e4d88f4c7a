// Builds page elements. Users' text only ever becomes a text node.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child !== null) element.append(child);
  return element;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function byId(id) {
  return document.getElementById(id);
}

function setTexts(textsById) {
  for (const [id, text] of Object.entries(textsById)) byId(id).textContent = text;
}

// Isolates a name, so that a right-to-left one does not reorder the words around it.
function named(text) {
  return html("bdi", {}, text);
}

// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
}

// A visit's id and, where it has one, its name.
function visitName(visit) {
  return visit.name && visit.name !== visit.id
    ? [named(visit.name), " (", named(visit.id), ")"] : [named(visit.id)];
}
