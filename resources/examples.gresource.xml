<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/retescope/Retescope">
    <file alias="examples/bank-queue.joshua">data/examples/bank-queue.joshua</file>
    <file alias="examples/blocks-world.joshua">data/examples/blocks-world.joshua</file>
    <file alias="examples/circuit.joshua">data/examples/circuit.joshua</file>
    <file alias="examples/course-plan.clp">data/examples/course-plan.clp</file>
    <file alias="examples/cryptarithmetic.joshua">data/examples/cryptarithmetic.joshua</file>
    <file alias="examples/deduction-ground.joshua">data/examples/deduction-ground.joshua</file>
    <file alias="examples/deduction-mixed.joshua">data/examples/deduction-mixed.joshua</file>
    <file alias="examples/deduction-quantified.joshua">data/examples/deduction-quantified.joshua</file>
    <file alias="examples/family.joshua">data/examples/family.joshua</file>
    <file alias="examples/figure-2.joshua">data/examples/figure-2.joshua</file>
    <file alias="examples/figure-3.joshua">data/examples/figure-3.joshua</file>
    <file alias="examples/figure-4.joshua">data/examples/figure-4.joshua</file>
    <file alias="examples/library.clp">data/examples/library.clp</file>
    <file alias="examples/love-tangle.joshua">data/examples/love-tangle.joshua</file>
    <file alias="examples/plant-doctor.clp">data/examples/plant-doctor.clp</file>
    <file alias="examples/routes.joshua">data/examples/routes.joshua</file>
    <file alias="examples/section-3-2-2.joshua">data/examples/section-3-2-2.joshua</file>
    <file alias="examples/troubleshooting-atms.joshua">data/examples/troubleshooting-atms.joshua</file>
    <file alias="examples/troubleshooting-tms.joshua">data/examples/troubleshooting-tms.joshua</file>
  </gresource>
</gresources>
