/**
 * A deterministic simulation: one thread drives real servers on a real store with seeded clients,
 * workers, operators and faults. {@code Model} follows every commit and holds it to the manual.
 */
package dev.casaba.simulation;
