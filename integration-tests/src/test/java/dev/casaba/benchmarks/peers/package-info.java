/** The workloads of {@code casaba bench} on the peers that are driven from Java. */
package dev.casaba.benchmarks.peers;
