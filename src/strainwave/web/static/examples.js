// Starting points. They are the files of the same names in examples/.

export const EXAMPLES = {
  "duty-cycle": {
    name: "Harmonic Drive's selection example",
    duty: {
      phases: [
        { torque: "400 Nm", time: "0.3 s", speed: "7 rpm" },
        { torque: "320 Nm", time: "3 s", speed: "14 rpm" },
        { torque: "200 Nm", time: "0.4 s", speed: "7 rpm" },
        { torque: "0 Nm", time: "0.2 s", speed: "0 rpm" },
      ],
      max_speed: "14 rpm",
    },
    impact: { torque: "500 Nm", time: "0.15 s", speed: "14 rpm", count: 1000 },
    motor: { max_speed: "1800 rpm" },
    requirements: { life: "7000 h" },
  },
  "indexing-table": {
    name: "Indexing table",
    duty: {
      moves: [{ angle: "90 deg", time: "1 s", profile: "modified-sine", dwell: "1.5 s", dwell_torque: "20 Nm" }],
    },
    load: {
      axis: "vertical",
      friction_torque: "6 Nm",
      bodies: [
        { name: "plate", shape: "disc", mass: "32 kg", diameter: "800 mm" },
        { name: "fixture and part", shape: "point", mass: "6 kg", offset: "320 mm", count: 4 },
      ],
    },
    motor: {
      max_speed: "5000 rpm",
      rated_torque: "1.27 Nm",
      peak_torque: "3.8 Nm",
      inertia: "0.5 kg·cm²",
      curve: [
        { speed: "3000 rpm", torque: "3.8 Nm" },
        { speed: "5000 rpm", torque: "1.9 Nm" },
      ],
    },
    bearing: { axial_force: "850 N", axial_arm: "110 mm" },
    requirements: { life: "20000 h", min_frequency: "15 Hz" },
  },
  "torque-sensor-study": {
    name: "Built-in against external torque sensor",
    duty: { moves: [{ angle: "60 deg", time: "1 s", profile: "trapezoid", accel_time: "0.25 s", dwell: "2 s" }] },
    load: { inertia: "7.6 kg·m²" },
    motor: { inertia: "1 kg·cm²", peak_torque: "2.4 Nm" },
    simulation: { series_stiffness: ["100 %", "60 %", "25 %"], band: "1 arcmin" },
  },
};

export const SENSOR_STUDY_GEAR = "RT1-H-25-100-UHS-T";

// The maker's FD example without its gear and teeth, so that both are searched for.
export const DIFFERENTIAL_EXAMPLE = {
  name: "Harmonic Drive's phase adjuster example",
  differential: {
    layout: "phase",
    drive_speed: "500 rpm",
    surface_speed: "60 m/min",
    roll_circumference: "500 mm",
    roll_torque: "7 kgf·m",
    efficiency: 0.6,
  },
};
