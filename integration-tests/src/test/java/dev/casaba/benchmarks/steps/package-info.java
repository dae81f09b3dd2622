/** Durable steps, in Casaba and in DBOS. */
package dev.casaba.benchmarks.steps;
