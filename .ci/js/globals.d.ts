// What a page's other scripts define.
declare var MathJax: any;
declare var Reveal: any;
declare var Stemmer: any;
declare var NIGAR_SENTENCES: any;
declare var NigarPlayer: { mount: typeof import("./nigar_teach/widgets/live/browser/player.js").mount };
