// What is expected of the cases from P's regression suite, beyond their labels.
#pragma once

#include <map>
#include <string>

namespace plateau::testing {

// P's own CI runs neither. Both fail by this run: the elevator opens its door and starts the timer;
// a second eOpenDoor takes it to StoppingTimer; the timer has fired meanwhile, and StoppingTimer
// neither handles nor defers eTimerFired.
inline const std::map<std::string, std::string> kBugsInCorrectCases{
    {"Feature5ModuleSystem/Elevator",
     "unhandled-event: unhandled event eTimerFired in state StoppingTimer"},
    {"Feature5ModuleSystem/ElevatorMod",
     "unhandled-event: unhandled event eTimerFired in state StoppingTimer"},
};

// Its label counts an unmarked state as hot.
inline const std::string kCaseWithAWarmCycle = "Liveness/Liveness_1_WarmState";

// The kind and line of each bug. Where a case was written for `push`, which today's P lacks, its
// first bug is an event that the pushed state used to inherit a handler for.
inline const std::map<std::string, std::string> kDynamicErrors{
    {"Feature1SMLevelDecls/AlonBug", "assertion at 10"},
    {"Feature1SMLevelDecls/MaxInstances", "assertion at 18"},
    {"Feature1SMLevelDecls/ParamTest2", "assertion at 11"},
    {"Feature1SMLevelDecls/StaticFunctionInMonitor", "assertion at 3"},
    {"Feature1SMLevelDecls/StaticFunctions1", "assertion at 29"},
    {"Feature1SMLevelDecls/StaticFunctions2", "assertion at 25"},
    {"Feature1SMLevelDecls/bug2", "unhandled-event at 13"},
    {"Feature2Stmts/GotoStmt1", "assertion at 21"},
    {"Feature2Stmts/foreach2", "assertion at 28"},
    {"Feature2Stmts/foreach3", "assertion at 29"},
    {"Feature2Stmts/foreach4", "assertion at 32"},
    {"Feature2Stmts/goto3", "assertion at 24"},
    {"Feature2Stmts/newMachine1", "assertion at 12"},
    {"Feature2Stmts/pingPongReceive5", "assertion at 47"},
    {"Feature2Stmts/raise1", "assertion at 13"},
    {"Feature2Stmts/raise2", "assertion at 23"},
    {"Feature2Stmts/receive10", "assertion at 39"},
    {"Feature2Stmts/receive12", "assertion at 33"},
    {"Feature2Stmts/receive17", "assertion at 20"},
    {"Feature2Stmts/receive2", "assertion at 15"},
    {"Feature2Stmts/receive3", "unhandled-event at 18"},
    {"Feature2Stmts/receive6", "deadlock at 27"},
    {"Feature2Stmts/receive8", "assertion at 38"},
    {"Feature2Stmts/receive9", "assertion at 31"},
    {"Feature3Exprs/FuncInExpr", "assertion at 9"},
    {"Feature3Exprs/InOperator", "assertion at 17"},
    {"Feature3Exprs/chooseExpr2", "assertion at 23"},
    {"Feature3Exprs/tooManyChoicesSeq", "runtime at 18"},
    {"Feature3Exprs/tooManyChoicesSet", "runtime at 18"},
    {"Feature4DataTypes/CastInExprs1", "runtime at 69"},
    {"Feature4DataTypes/CastInExprs2", "runtime at 76"},
    {"Feature4DataTypes/CastInExprs3", "runtime at 100"},
    {"Feature4DataTypes/CastInExprs5", "runtime at 114"},
    {"Feature4DataTypes/anyType1", "assertion at 21"},
    {"Feature4DataTypes/anyType2", "assertion at 27"},
    {"Feature4DataTypes/anyType3", "assertion at 32"},
    {"Feature4DataTypes/enum1", "assertion at 15"},
    {"Feature4DataTypes/nonAtomicDataTypes", "runtime at 48"},
    {"Feature4DataTypes/nonAtomicDataTypes1", "runtime at 35"},
    {"Feature4DataTypes/nonAtomicDataTypes10", "runtime at 71"},
    {"Feature4DataTypes/nonAtomicDataTypes11", "runtime at 40"},
    {"Feature4DataTypes/nonAtomicDataTypes15", "assertion at 11"},
    {"Feature4DataTypes/nonAtomicDataTypes2", "runtime at 41"},
    {"Feature4DataTypes/nonAtomicDataTypes3", "runtime at 40"},
    {"Feature4DataTypes/nonAtomicDataTypes4", "runtime at 41"},
    {"Feature4DataTypes/nonAtomicDataTypes7", "runtime at 46"},
    {"Feature4DataTypes/string1", "assertion at 16"},
    {"Integration/Actions_1", "assertion at 37"},
    {"Integration/Actions_6", "unhandled-event at 21"},
    {"Integration/Multi_Paxos_3", "unhandled-event at 183"},
    {"Integration/Multi_Paxos_4", "unhandled-event at 187"},
    {"Integration/PingPongWithCall", "assertion at 24"},
    {"Integration/SEM_OneMachine_1", "assertion at 21"},
    {"Integration/SEM_OneMachine_12", "unhandled-event at 12"},
    {"Integration/SEM_OneMachine_13", "unhandled-event at 20"},
    {"Integration/SEM_OneMachine_14", "assertion at 34"},
    {"Integration/SEM_OneMachine_15", "unhandled-event at 21"},
    {"Integration/SEM_OneMachine_16", "unhandled-event at 11"},
    {"Integration/SEM_OneMachine_20", "assertion at 7"},
    {"Integration/SEM_OneMachine_21", "assertion at 9"},
    {"Integration/SEM_OneMachine_25", "assertion at 38"},
    {"Integration/SEM_OneMachine_28", "assertion at 31"},
    {"Integration/SEM_OneMachine_3", "assertion at 14"},
    {"Integration/SEM_OneMachine_37", "assertion at 15"},
    {"Integration/SEM_OneMachine_39", "assertion at 30"},
    {"Integration/SEM_OneMachine_41", "assertion at 38"},
    {"Integration/SEM_OneMachine_42", "assertion at 18"},
    {"Integration/SEM_OneMachine_5", "unhandled-event at 20"},
    {"Integration/SEM_OneMachine_8", "assertion at 21"},
    {"Integration/SEM_OneMachine_9", "assertion at 18"},
    {"Integration/SEM_TwoMachines_12", "assertion at 51"},
    {"Integration/SEM_TwoMachines_15", "assertion at 20"},
    {"Integration/SEM_TwoMachines_16", "assertion at 31"},
    {"Integration/SEM_TwoMachines_17", "assertion at 68"},
    {"Integration/SEM_TwoMachines_19", "assertion at 70"},
    {"Integration/SEM_TwoMachines_2", "assertion at 47"},
    {"Integration/SEM_TwoMachines_6", "assertion at 56"},
    {"Integration/SEM_TwoMachines_9", "runtime at 15"},
    {"Liveness/Liveness_2_bugFound", "hot-monitor at 41"},
    {"Liveness/Liveness_2", "trap at 36"},
    {"Liveness/Liveness_5", "trap at 86"},
    {"Liveness/Liveness_7", "trap at 47"},
    {"Liveness/Liveness_10", "trap at 36"},
    {"Liveness/Liveness_4", "hot-monitor at 28"},
    {"Liveness/Liveness_6_deadlock", "deadlock at 15"},
    {"Liveness/Liveness_9", "hot-monitor at 43"},
};

}  // namespace plateau::testing
