/** Predicts how a contact's force will change, from how it has changed. */
import { newVector, type Vec3 } from '../../math/vector.js';

export class ForceTrend {
  /** The rates to expect from this substep's middle to the next one's, and within the next one [N/s]. */
  readonly expected = newVector();
  readonly ramp = newVector();
  ramped = false;
  /** The mean force of the last substep [N]. */
  readonly #force = newVector();
  /** Its last rate of change, and how that differed from the one before [N/s]. */
  readonly #slope = newVector();
  readonly #bend = newVector();

  copy(from: ForceTrend): void {
    this.ramped = from.ramped;
    for (let k = 0; k < 3; k++) {
      this.expected[k] = from.expected[k];
      this.ramp[k] = from.ramp[k];
      this.#force[k] = from.#force[k];
      this.#slope[k] = from.#slope[k];
      this.#bend[k] = from.#bend[k];
    }
  }

  /** Forgets all but the last `force`. */
  restart(force: Vec3): void {
    this.ramped = false;
    for (let k = 0; k < 3; k++) {
      this.#force[k] = force[k];
      this.expected[k] = this.ramp[k] = this.#slope[k] = this.#bend[k] = 0;
    }
  }

  /**
   * Takes in a substep of `span` [s] with the mean force `force`. Of a constant, a line and a parabola, it continues
   * whichever would have foretold this substep best, so a jump or a rattle is not extrapolated.
   */
  extend(force: Vec3, span: number): void {
    // These four are squares.
    let size = 0;
    let constant = 0;
    let line = 0;
    let parabola = 0;
    for (let k = 0; k < 3; k++) {
      const slope = (force[k] - this.#force[k]) / span;
      const bend = slope - this.#slope[k];
      size += force[k] * force[k];
      constant += slope * slope;
      line += bend * bend;
      parabola += (bend - this.#bend[k]) ** 2;
      this.#force[k] = force[k];
      this.#slope[k] = slope;
      this.#bend[k] = bend;
    }
    // After a jump all three were equally wrong, and rounding must not choose among them.
    this.ramped = constant * span * span > 1e-10 * size && 0.81 * constant > Math.min(line, parabola);
    for (let k = 0; k < 3; k++) {
      const curve = parabola < line ? this.#bend[k] : 0;
      this.expected[k] = this.ramped ? this.#slope[k] + curve : 0;
      this.ramp[k] = this.ramped ? this.#slope[k] + 1.5 * curve : 0;
    }
  }
}
