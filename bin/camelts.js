#!/usr/bin/env node
// CommonJS, because starting the ES module loader alone takes a tenth of the whole start.
const { api, saveCodeCache } = require('./load-bundle.js');

api.main(process.argv.slice(2), { saveCodeCache });
