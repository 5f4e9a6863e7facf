// Adaptive Koopman MPC on physics that this project did not write: a two-link arm in MuJoCo.
// It logs the arm, trains a model on the log, then tracks a path with 60 % more load.
//
//   npm install path/to/adaptive-koopman-*.tgz @mujoco/mujoco
//   node mujoco_arm.js [SEED]
import loadMujoco from "@mujoco/mujoco";
import { Controller, train } from "adaptive-koopman";

const STEP = 0.01;
const SUBSTEPS = 5;
// About four standard deviations of the log's torques. Far beyond that, a model is no guide.
const LIMITS = { u_shoulder: [-22, 22], u_elbow: [-8, 8] };

const mujoco = await loadMujoco();

/** The arm hangs down at zero angles. `load` multiplies every mass. */
function createArm(load) {
  const model = mujoco.MjModel.from_xml_string(`
    <mujoco>
      <option timestep="${STEP / SUBSTEPS}"/>
      <default><joint axis="0 1 0" damping="0.2"/><geom contype="0" conaffinity="0"/></default>
      <worldbody>
        <body>
          <joint name="shoulder"/>
          <geom type="capsule" fromto="0 0 0 0 0 -0.5" size="0.03" mass="${load}"/>
          <body pos="0 0 -0.5">
            <joint name="elbow"/>
            <geom type="capsule" fromto="0 0 0 0 0 -0.4" size="0.03" mass="${0.7 * load}"/>
            <geom type="sphere" pos="0 0 -0.4" size="0.05" mass="${0.5 * load}"/>
          </body>
        </body>
      </worldbody>
      <actuator><motor joint="shoulder"/><motor joint="elbow"/></actuator>
    </mujoco>`);
  const data = new mujoco.MjData(model);
  return {
    state: () => [...data.qpos, ...data.qvel],
    step(torques) {
      data.ctrl.set(torques);
      for (let substep = 0; substep < SUBSTEPS; substep++) mujoco.mj_step(model, data);
    },
    free: () => [data, model].forEach((part) => part.delete()),
  };
}

/** A minute of PD control between random poses, with some dither on the torques. */
function log(seed) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 1073741823.5 - 1;
  const [arm, rows] = [createArm(1), ["t,x_shoulder,x_elbow,x_shoulder_speed,x_elbow_speed,u_shoulder,u_elbow"]];
  for (let step = 0, pose = []; step < 60 / STEP; step++) {
    if (step % 120 === 0) pose = [1.6 * random(), 1.6 * random()];
    const state = arm.state();
    const torque = (joint, gain) => gain * (pose[joint] - state[joint] - 0.35 * state[2 + joint] + 0.3 * random());
    const torques = [torque(0, 14), torque(1, 5)];
    rows.push([(step * STEP).toFixed(2), ...state, ...torques].join());
    arm.step(torques);
  }
  arm.free();
  return rows.join("\n");
}

/** The RMS error of the joints from 3 s on. */
async function track(model, adapter, load) {
  const path = (step) => [0.9 * Math.sin(step * STEP), 0.7 * Math.sin(1.5 * step * STEP)];
  const controller = await Controller.start(model, { track: ["x_shoulder", "x_elbow"], limits: LIMITS, adapter });
  const [arm, squares] = [createArm(load), []];
  for (let step = 0; step < 15 / STEP; step++) {
    const state = arm.state();
    if (step >= 3 / STEP) squares.push(...path(step).map((wanted, joint) => (state[joint] - wanted) ** 2));
    arm.step(controller.step(state, path(step + 1)));
  }
  controller.free();
  arm.free();
  return Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
}

const model = await train({ data: log(12345 * Number(process.argv[2] ?? 1)) });
for (const load of [1, 1.6]) {
  const [adaptive, frozen] = [await track(model, "filter", load), await track(model, "none", load)];
  console.log(`load ×${load}: ${adaptive.toPrecision(2)} rad adaptive, ${frozen.toPrecision(2)} rad frozen`);
}
