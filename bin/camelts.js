#!/usr/bin/env node
// CommonJS, because starting the ES module loader alone takes a tenth of the whole start.
const { loadEntry, saveCodeCache } = require('./load-bundle.js');

loadEntry('main').main(process.argv.slice(2), { saveCodeCache });
