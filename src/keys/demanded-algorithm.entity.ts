import { Entity, PrimaryColumn } from 'typeorm';
import type { KeyAlgorithm } from './algorithms.js';

/** An algorithm that keeps its keys although the settings do not name it. */
@Entity('demanded_algorithms')
export class DemandedAlgorithmEntity {
  @PrimaryColumn('text')
  algorithm!: KeyAlgorithm;
}
