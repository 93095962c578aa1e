/** Runs before each test file, for the tests that import the library's source. */
import '../../project/node/install.js';
