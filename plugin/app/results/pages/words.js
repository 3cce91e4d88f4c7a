// Words and figures in the page's language.

const language = document.documentElement.lang;
const isRightToLeft = document.documentElement.dir === "rtl";
const translations = JSON.parse(document.getElementById("words").textContent);

const numberFormat = (options) => new Intl.NumberFormat(language, options).format;
const amountFormat = numberFormat({maximumFractionDigits: 2});
const plainNumber = numberFormat({useGrouping: false});
const twoDigits = numberFormat({minimumIntegerDigits: 2});
const oneDecimal = numberFormat({minimumFractionDigits: 1, maximumFractionDigits: 1});

// Keeps text of another direction from reordering the words around it.
function isolated(text) {
  const isOther = isRightToLeft ? /[a-z]/i.test(text) : /[\u0590-\u08ff]/.test(text);
  return isOther ? `\u2068${text}\u2069` : text;
}

// As in the program, `english` must be a literal in double quotes, with {} for each argument.
function tr(english, ...values) {
  let next = 0;
  return (translations[english] ?? english).replace(/\{(\d*)\}/g, (_, index) => {
    const value = values[index === "" ? next++ : index];
    return typeof value === "number" ? plainNumber(value) : isolated(value);
  });
}

function translationNotice() {
  return language === "en" ? "" : tr("The words of this page are model-translated.");
}

// Translators: what stands between facts on a line. A dot may read as the digit zero.
const factSeparator = tr(" · ");

function clock(seconds) {
  if (seconds === null) return "–";
  const minutes = Math.round(seconds / 60);
  return `${twoDigits(Math.floor(minutes / 60) % 24)}:${twoDigits(minutes % 60)}`;
}

function amount(value) {
  return amountFormat(Math.abs(value) >= 100 ? Math.round(value) : value);
}

function distance(metres) {
  if (metres >= 995) return tr("{} km", oneDecimal(metres / 1000));
  return tr("{} m", Math.max(10, Math.round(metres / 10) * 10));
}

function numberRange(first, last) {
  return first === last ? plainNumber(first) : `${plainNumber(first)}–${plainNumber(last)}`;
}

// Parts that are empty are left out.
function listed(parts) {
  return parts.filter(Boolean).flatMap((part, index) => (index ? [tr(", "), part] : [part]));
}

// Text can be measured only once its font is there.
const fontsReady = Promise.allSettled([...document.fonts].map((font) => font.load()));
