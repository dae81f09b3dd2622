/** Cuts the power under a real server on the embedded store, and looks for what it confirmed. */
package dev.casaba.it.power;
